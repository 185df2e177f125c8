import { expect, test } from "vitest";
import { cellLocator, interpolate } from "../../dist/cloud/topology/mesh.js";
import { solve, solveBuiltin, sum } from "../support/index.mjs";

test("the finest mesh stops growing while the cloud goes on changing", async () => {
  const counts = [];
  const set = { adapt: true, "nodes.spacing": 0.3, "time.end": 45, "output.every": 4.5 };
  await solveBuiltin("planar-bowl", set, {
    onFrame: (simulation) => void counts.push(simulation.finestMaxima().mesh.count),
  });
  expect(counts[10] - counts[5]).toBeLessThan(0.05 * counts[5]);
  expect(counts[10]).toBeLessThan((2 * 16) / (0.3 / 3) ** 2);
});

test("in a gully that the starting cloud misses, the maxima are those of a fine fixed cloud", async () => {
  const spec = {
    domain: { box: [0, 0, 6, 2] },
    bed: "0.12 * (x - 4) - 0.08 * exp(-((y - 1.03) / 0.2)^2) * min(1, max(0, x - 3))",
    initial: { surface: "0.06 * exp(-2 * x^2)" },
    time: { end: 6 },
  };
  const fine = (await solve({ ...spec, nodes: { spacing: 0.04 } })).finestMaxima();
  const simulation = await solve({ ...spec, nodes: { spacing: 0.3 }, adapt: { spacing: 0.04 } });
  const land = [...fine.bed.keys()].filter((node) => fine.bed[node] > 0);
  const errorOf = ({ mesh, depth }) => {
    const locate = cellLocator(mesh);
    const missed = (node) =>
      Math.abs(interpolate(locate(fine.mesh.x[node], fine.mesh.y[node]), depth) - fine.depth[node]);
    return sum(land, missed) / sum(land, (node) => fine.depth[node]);
  };
  const errors = [simulation.finestMaxima(), { mesh: simulation.cloud, ...simulation.maxima() }].map(errorOf);
  expect(errors[0]).toBeLessThan(0.08);
  expect(errors[0]).toBeLessThan(errors[1] / 2);
});
