import type { Box, Point } from "../cloud/geometry/polygon.js";
import type { Subdomain } from "../cloud/subdomain.js";
import type { Neighbours } from "../cloud/topology/mesh.js";
import type { Water } from "../problem/water.js";
import type { Archive } from "./archive.js";
import type { Budget } from "./budget.js";

/** The longest stable step, and the node that sets it. A step that is 0 or NaN reports a blow-up at that node. */
export interface StepLimit {
  readonly step: number;
  readonly node: number;
  /** In place of `node`, for a solver that does not number its nodes as its `water` does. */
  readonly site?: Site;
}

export interface Site {
  readonly x: number;
  readonly y: number;
  readonly depth: number;
  readonly speed: number;
}

export function siteOf({ node, site }: Omit<StepLimit, "step">, solver: Solver): Site {
  if (site) return site;
  const { mesh, depth, u, v } = solver.water;
  return { x: mesh.x[node], y: mesh.y[node], depth: depth[node], speed: Math.hypot(u[node], v[node]) };
}

/** The little of the water that observers need after each step, for a solver whose whole mesh is costly to give. */
export interface WaterPatches {
  /** The cells near a node of the starting cloud. */
  around(cloudNode: number): Water;
  /** Every cell at each wet node that has a shoreline beside it, if that may lie in the box and above the level. */
  atShore(wetDepth: number, above: number, box: Box): Water;
}

/** @internal The water node by node, for searches that visit little of it. */
export interface WaterGraph {
  /** One more than the highest node. */
  readonly count: number;
  /** Whether dry nodes may lie on the shoreline itself; see `Water.onShoreline`. */
  readonly hasShoreParticles: boolean;
  bed(node: number): number;
  depth(node: number): number;
  degree(node: number): number;
  neighbour(node: number, slot: number): number;
  /** The wet nodes beside one that is not. */
  shoreNodes(wetDepth: number): ArrayLike<number>;
  /** At least two rings around a wet node, and its number among them. */
  around(node: number): { water: Water; neighbours: Neighbours; node: number };
}

/** The greatest depth and speed at each node of the starting cloud, over all steps; 0 where it was never wet. */
export interface Maxima {
  readonly depth: Float64Array;
  readonly speed: Float64Array;
}

/** The wet nodes and those beside a dry one, and how many of each the named scheme solved in the last step. */
export interface Census {
  readonly wet: number;
  readonly wetSolved: number;
  readonly shore: number;
  readonly shoreSolved: number;
}

/** One method at work on one problem. The time loop owns the clock. */
export interface Solver {
  /** The water now. Its arrays may be overwritten or replaced by the next step. */
  readonly water: Water;
  /** Changes whenever nodes move, come or go, so that observers and files know to look at the mesh again. */
  readonly geometryVersion: number;
  /** The net volume that has come in through the boundaries. */
  readonly inflow: number;
  readonly threads: number;
  /** In place of the method's own, for a preset. */
  readonly defaultCfl?: number;
  /** For a solver that does not work on the cloud, the grid that it laid: "a staggered grid of 92 × 92 cells". */
  readonly ownGrid?: string;
  /** For a fixed mesh that stops short of the boundary, as cell centres do: its nearest point, where a gauge is read. */
  nearestOnMesh?(point: Point): Point;
  /** The limit at a Courant number of 1, for a step from `time` that will be no longer than `horizon`. */
  stepLimit(time: number, horizon: number): StepLimit;
  advance(time: number, step: number): void;
  /** For a solver that keeps maxima in its kernels. Otherwise they are taken from `water` after each step. */
  maxima?(): Maxima;
  /** The fields that the case asks to have stored, at the nodes of `water`. */
  fields?(): Record<string, Float64Array>;
  readonly patches?: WaterPatches;
  /** Sets the bed at the nodes of a fixed cloud. The water keeps its depth. */
  moveBed?(bed: Float64Array): void;
  /** Goes on from these values at the nodes of `water`, and counts the change of volume as inflow. */
  setWater?(water: Pick<Water, "depth" | "u" | "v">): void;
  /** @internal Saves or restores all that the next steps depend on. Without it a run has no checkpoints. */
  persist?(archive: Archive): void;
  /** The phase before each step in which a solver may change its cloud. It calls `beforeChange` first if it does. */
  adapt?(beforeChange: () => void): void;
  /** The net volume that such changes have added. */
  readonly adaptedVolume?: number;
  /** @internal For such a solver: the maxima at the nodes of `water`, since its cloud last changed. */
  maximaOnMesh?(): Maxima;
  /** @internal The wet nodes beside one that is not, in order, for a solver whose kernels can tell. */
  shoreNodes?(): Uint32Array | undefined;
  /** @internal Over its own nodes, about a still level, for a solver that sums faster than a pass over `water`. */
  budget?(level: number, subdomain?: Subdomain): Budget;
  /** @internal Of its own nodes, for a hybrid. */
  census?(): Census;
  /** @internal For a solver whose whole mesh is costly to give. */
  readonly graph?: WaterGraph;
  dispose(): void;
}
