import { expect, test } from "vitest";
import { buildOperator, createCloud } from "../../dist/index.js";
import { largest } from "../support/index.mjs";

const cloudOf = (domain, spacing, periodic = { x: true, y: true }) =>
  createCloud(domain, { spacing, layout: "scattered", periodic });

function worstError(cloud, options) {
  const phase = (i) => 2 * Math.PI * (cloud.x[i] + cloud.y[i]);
  const found = buildOperator(cloud, "x", options).apply(cloud.x.map((_, i) => Math.sin(phase(i))));
  return largest(found, (value, i) => Math.abs(value - 2 * Math.PI * Math.cos(phase(i))));
}

test.each([[{ box: [0, 0, 1, 1] }], [{ interval: [0, 1] }]])("in %j a seam is as accurate as the inside", (domain) => {
  const periodic = domain.box ? undefined : { x: true };
  const [coarse, fine] = [0.05, 0.025].map((spacing) => cloudOf(domain, spacing, periodic));
  expect(Math.log2(worstError(coarse, { degree: 4 }) / worstError(fine, { degree: 4 }))).toBeGreaterThan(3.3);
  expect(worstError(fine, { degree: 4 })).toBeLessThan(worstError(fine, { degree: 4, periodic: false }) / 3);
});

test("a strip narrower than a stencil wraps more than once", () => {
  const cloud = createCloud(
    { box: [0, 0, 1, 0.05] },
    { spacing: 0.025, layout: "grid", periodic: { x: true, y: true } },
  );
  const found = buildOperator(cloud, "x", { degree: 4 }).apply(cloud.x.map((x) => Math.sin(2 * Math.PI * x)));
  expect(largest(found, (value, i) => Math.abs(value - 2 * Math.PI * Math.cos(2 * Math.PI * cloud.x[i])))).toBeLessThan(
    1e-3,
  );
});

test("no stencil reaches through a wall beyond the seam", () => {
  const wall = [
    [0.04, 0.1],
    [0.045, 0.1],
    [0.045, 0.9],
    [0.04, 0.9],
  ];
  const cloud = cloudOf({ box: [0, 0, 1, 1], holes: [wall] }, 0.04, { x: true });
  const operator = buildOperator(cloud, "x", { degree: 4 });
  const beside = [...cloud.x.keys()].filter((i) => cloud.x[i] > 0.96 && Math.abs(cloud.y[i] - 0.5) < 0.2);
  const reached = beside.flatMap((i) => [...operator.row(i).nodes].map((node) => cloud.x[node]));
  expect(reached.some((x) => x < 0.041)).toBe(true);
  expect(reached.filter((x) => x > 0.044 && x < 0.5)).toEqual([]);
});
