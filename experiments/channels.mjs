// How the channel flows are scored: those of Ortega and others (2011), and the steady flows over a bump.
import { errorNorms, loadCase, Simulation } from "strandline";

export async function solveCase(name, set) {
  const simulation = new Simulation(await loadCase(name, { set }));
  await simulation.run();
  return simulation;
}

const total = (values, term) => values.reduce((sum, value, k) => sum + term(value, k), 0);

export const depthError = ({ water, description, time }) =>
  errorNorms(water, description.problem.exact, time).depth.relativeL1;

/** The paper's norm (26) of the surface's error, over all nodes, with so many along the channel. */
export async function scoreTide(along, set) {
  const { water, description, time } = await solveCase("tidal-channel", {
    "nodes.spacing": `length / ${along}`,
    ...set,
  });
  const exact = water.mesh.x.map((x) => description.problem.exact.surface(x, 0, time));
  return Math.sqrt(
    total(exact, (level, i) => (water.bed[i] + water.depth[i] - level) ** 2) / total(exact, (level) => level ** 2),
  );
}

/** From the step to where the row of nodes nearest the wall last turns from backwards to forwards. */
export function reattachment({ water: { mesh, u } }) {
  const behind = [...u.keys()].filter((i) => mesh.x[i] > 13 && mesh.x[i] < 22 && mesh.y[i] > 1e-9);
  const lowest = Math.min(...behind.map((i) => mesh.y[i]));
  const row = behind.filter((i) => mesh.y[i] < 1.5 * lowest).sort((a, b) => mesh.x[a] - mesh.x[b]);
  const last = row.findLastIndex((i) => u[i] < 0);
  const [a, b] = [row[last], row[last + 1]];
  return mesh.x[a] + ((mesh.x[b] - mesh.x[a]) * u[a]) / (u[a] - u[b]) - 12;
}

/** Every 250 m along the varying channel: the discharge, and the mean Froude number, under a smooth window of that half width. */
export function channelSections({ water: { mesh, depth, u } }) {
  return Array.from({ length: 39 }, (_, k) => {
    const x = 250 * (k + 1);
    const weights = mesh.area.map(
      (area, i) => area * Math.cos((Math.PI / 2) * Math.min(1, Math.abs(mesh.x[i] - x) / 250)) ** 2,
    );
    const froude =
      total(weights, (weight, i) => (weight * u[i]) / Math.sqrt(9.81 * depth[i])) / total(weights, (weight) => weight);
    return { x, discharge: total(weights, (weight, i) => weight * depth[i] * u[i]) / 250, froude };
  });
}

/** The mean depth and speed in the wedge behind the jump, and the angle of the line through the points at half its height. */
export function scoreObliqueJump({ water: { mesh, depth, u, v } }) {
  const { x, y, area, cells } = mesh;
  const bearing = (i) => (180 / Math.PI) * Math.atan2(y[i], x[i] - 10);
  const wedge = [...x.keys()].filter((i) => x[i] > 22 && bearing(i) > 12 && bearing(i) < 26);
  const meanOf = (value) => total(wedge, (i) => area[i] * value(i)) / total(wedge, (i) => area[i]);
  const points = [...cells].flatMap((a, k) => {
    const b = cells[k % 3 === 2 ? k - 2 : k + 1];
    const share = (1.25 - depth[a]) / (depth[b] - depth[a]);
    return depth[a] < 1.25 && depth[b] >= 1.25 && x[a] > 14 && x[a] < 38
      ? [[x[a] + share * (x[b] - x[a]), y[a] + share * (y[b] - y[a])]]
      : [];
  });
  const [midX, midY] = [0, 1].map((axis) => total(points, (point) => point[axis]) / points.length);
  const slope = total(points, ([px, py]) => (px - midX) * (py - midY)) / total(points, ([px]) => (px - midX) ** 2);
  return {
    depth: meanOf((i) => depth[i]),
    speed: meanOf((i) => Math.hypot(u[i], v[i])),
    angle: (180 / Math.PI) * Math.atan(slope),
  };
}

/** Each flow's discharge and tailwater. */
export const BUMP_FLOWS = {
  subcritical: { q: 4.42, tail: 2 },
  transcritical: { q: 1.53, tail: 0.66 },
  jump: { q: 0.18, tail: 0.33 },
};

/** The mean error of depth against Bernoulli's law, and the middle of the steepest rise. */
export async function scoreBump({ q, tail }, spacing, set) {
  const keys = { constants: { q, tail }, "nodes.spacing": spacing, ...set };
  const { water, description, time } = await solveCase("bump", keys);
  const { mesh, depth } = water;
  const rises = depth.map((h, i) => (depth[i + 1] ?? h) - h);
  const steepest = rises.indexOf(Math.max(...rises));
  return {
    error: errorNorms(water, description.problem.exact, time).depth.l1,
    jump: (mesh.x[steepest] + mesh.x[steepest + 1]) / 2,
  };
}
