import type { Cloud } from "../cloud/cloud.js";
import type { Domain } from "../cloud/geometry/domain.js";
import type { Box, Point } from "../cloud/geometry/polygon.js";
import type { Share } from "../cloud/subdomain.js";
import type { Case, OutputPlan, Problem } from "../problem/problem.js";
import type { Water } from "../problem/water.js";
import type { Archive } from "./archive.js";
import type { NodeStencil } from "./node-stencil.js";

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

/** The greatest depth and speed at each node of the starting cloud, over all steps; 0 where it was never wet. */
export interface Maxima {
  readonly depth: Float64Array;
  readonly speed: Float64Array;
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
  /** @internal Saves or restores all that the next steps depend on. Without it a run has no checkpoints. */
  persist?(archive: Archive): void;
  /** @internal Gives a function that tells which nodes' greatest depth has passed their own of `depths` since it was last asked. */
  watchRise?(depths: Float64Array): () => number[];
  /** @internal For one rank's part: brings its halo up to date after a step. */
  completeHalo?(): void;
  /** @internal For a solver on several ranks: their nodes, their run-up so far, and the water at a few nodes without all the rest. */
  readonly ranks?: readonly number[];
  /** @internal */
  highestShore?(region?: Domain): { readonly max: number | null; readonly x: number | null; readonly y: number | null };
  /** @internal */
  watch?(nodes: readonly number[]): () => Water;
  dispose(): void;
}

export interface SolverSetup {
  readonly problem: Problem;
  readonly cloud: Cloud;
  /** What the cloud was made from, for a solver that lays a grid of its own. */
  readonly nodes: Case["nodes"];
  /** The initial water on the cloud. */
  readonly start: Water;
  readonly options: Case["method"];
  readonly end?: number;
  /** The most nodes that there is room for. */
  readonly maxNodes?: number;
  readonly adapt?: Case["adapt"];
  readonly fields?: OutputPlan["fields"];
  /** Thinner water sets no maximum. */
  readonly wetDepth: number;
  readonly threads: number;
  /** @internal That of the whole cloud, where this one is a part of it or has taken its place. */
  readonly depthScale?: number;
  /** @internal */
  readonly share?: Share;
}

export interface Method {
  readonly name: string;
  readonly defaultCfl: number;
  /** Peak memory a node, set-up included, and the most nodes that it can hold whatever the memory. */
  readonly bytesPerNode: number;
  readonly maxNodes: number;
  /** Throws an InputError that names whatever the case asks and the method cannot do. */
  check(description: Case): void;
  create(setup: SolverSetup): Solver;
  /** @internal How many rings of neighbours a node's next step depends on; undefined if the cloud cannot be split. */
  reach?(description: Case): number | undefined;
  /** @internal */
  stencilAt?(cloud: Cloud, node: number, options: Case["method"]): NodeStencil;
}
