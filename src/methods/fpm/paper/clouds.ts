/** The local clouds of Ortega and others (2011), section 2, and their fixed least-squares shape functions. */
import type { Cloud } from "../../../cloud/cloud.js";
import { nearestVisible } from "../../../cloud/search/stencils.js";
import { naturalNeighbours } from "../../../cloud/topology/mesh.js";
import { leastSquares } from "../../../operators/basis.js";
import { functionalOf, monomialsUpTo } from "../../../operators/derivative.js";
import { WeightSolver } from "../../../operators/weights.js";

/** Points in a cloud, the star point among them: within the paper's 12 to 17 in a plane. */
const POINTS = { 1: 5, 2: 14 };

/** w, k and γ of the weight function (4). The paper leaves their values open. */
const [W, K, GAMMA] = [3.5, 2, 1.01];

/** See `isLopsided`. */
const MAX_BACKWARDS = 0.05;
const MAX_WEIGHT_SUM = 1.45;
const MAX_OWN_WEIGHT_SUM = 1 / 3;
const MIN_OWN_SHAPE = 0.8;

/** Takes the distance over that of the cloud's farthest point. */
export function paperWeight(distance: number): number {
  return (Math.exp(-(((W * distance) / GAMMA) ** K)) - Math.exp(-(W ** K))) / (1 - Math.exp(-(W ** K)));
}

export interface LocalCloud {
  /** The star point first. Empty if its points cannot carry a parabola. */
  readonly nodes: readonly number[];
  /** N, ∂N/∂x and ∂N/∂y, with a value a point. */
  readonly shapes: readonly Float64Array[];
}

/** Shape functions by the offsets of their cloud's points, so that an adapted cloud solves only for those that changed. */
export type KnownShapes = Map<number, { readonly offsets: Float64Array; readonly shapes: readonly Float64Array[] }>;

export function localClouds(cloud: Cloud, known?: KnownShapes): LocalCloud[] {
  const around = localCloudFinder(cloud, known);
  return Array.from({ length: cloud.count }, (_, star) => around(star));
}

export function localCloudFinder(cloud: Cloud, known?: KnownShapes): (star: number) => LocalCloud {
  const { local, dimension } = cloud;
  const layers = naturalNeighbours(cloud);
  const nearest = nearestVisible(cloud);
  const derivatives = dimension === 1 ? (["value", "x"] as const) : (["value", "x", "y"] as const);
  const solver = new WeightSolver(
    leastSquares(paperWeight),
    monomialsUpTo(2, dimension),
    derivatives.map((name) => functionalOf(name, dimension)),
  );
  const former = new Map(known);
  known?.clear();

  return (star) => {
    const [x, y] = [local[2 * star], local[2 * star + 1]];
    const members = new Set([star, ...layers.nodes.subarray(layers.start[star], layers.start[star + 1])]);
    for (const other of nearest(x, y, POINTS[dimension])) if (members.size < POINTS[dimension]) members.add(other);
    const nodes = [...members].sort(
      (a, b) =>
        Number(b === star) - Number(a === star) || local[2 * a] - local[2 * b] || local[2 * a + 1] - local[2 * b + 1],
    );
    const offsets = new Float64Array(2 * nodes.length);
    nodes.forEach((node, k) => {
      offsets[k] = local[2 * node] - x;
      offsets[k + nodes.length] = local[2 * node + 1] - y;
    });
    const key = x + Math.PI * y;
    const before = former.get(key);
    const isSame =
      before?.offsets.length === offsets.length && offsets.every((offset, k) => offset === before.offsets[k]);
    const fit = isSame ? undefined : solver.solve(offsets.slice(0, nodes.length), offsets.slice(nodes.length));
    const shapes = isSame ? before.shapes : fit && !fit.truncated ? fit.weights : [];
    known?.set(key, { offsets, shapes });
    return { nodes: shapes.length > 0 ? nodes : [], shapes };
  };
}

/**
 * Whether a cloud's weights are too uneven to be stable: if some point backwards, they are large beside one over the
 * node's size, the star point's own weight has a large part in them, or a close twin takes much of its mass. On a
 * lattice these measures are 0, 1, 0 and 1; one scattered cloud in fifty fails, and two in five at a jitter of 0.4.
 */
export function isLopsided(
  { nodes, shapes: [shape, byX, byY] }: LocalCloud,
  local: Float64Array,
  perSize: number,
): boolean {
  let [backwards, weightSum] = [0, 0];
  for (let k = 1; k < nodes.length; k++) {
    const [dx, dy] = [local[2 * nodes[k]] - local[2 * nodes[0]], local[2 * nodes[k] + 1] - local[2 * nodes[0] + 1]];
    backwards -= Math.min(0, byX[k] * dx + (byY?.[k] ?? 0) * dy);
    weightSum += Math.hypot(byX[k], byY?.[k] ?? 0);
  }
  if (nodes.length === 0) return false;
  const isOffCentre = Math.hypot(byX[0], byY?.[0] ?? 0) > MAX_OWN_WEIGHT_SUM * weightSum;
  return shape[0] < MIN_OWN_SHAPE || isOffCentre || backwards > MAX_BACKWARDS || weightSum > MAX_WEIGHT_SUM * perSize;
}
