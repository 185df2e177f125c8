import type { Cloud } from "../cloud/cloud.js";
import type { Subdomain } from "../cloud/subdomain.js";
import type { Case, OutputPlan, Problem } from "../problem/problem.js";
import type { Water } from "../problem/water.js";
import type { NodeStencil } from "./node-stencil.js";
import type { Solver } from "./solver.js";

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
  readonly subdomain?: Subdomain;
}

export interface Method {
  readonly name: string;
  /** Its variants, which a case names as `name:preset`. */
  readonly presets?: readonly string[];
  /** The keys of a case that it can follow; any other is refused. Without this list, those of the first release. */
  readonly supports?: readonly string[];
  readonly defaultCfl: number;
  /** Peak memory a node, set-up included, and the most nodes that it can hold whatever the memory. */
  readonly bytesPerNode: number;
  readonly maxNodes: number;
  /** @internal Those two for a case, where its options change them. */
  footprint?(description: Case): Pick<Method, "bytesPerNode" | "maxNodes">;
  /** Throws an InputError that names a bad option, or whatever else the method cannot do. */
  check(description: Case): void;
  create(setup: SolverSetup): Solver;
  /** @internal How many rings of neighbours a node's next step depends on; undefined if the cloud cannot be split. */
  haloDepth?(description: Case): number | undefined;
  /** @internal Whether, with these options, it hands some nodes to another scheme. Its solver then has a `census`. */
  isHybrid?(options: Case["method"]): boolean;
  /** @internal With these options, what to suspect first when a run goes unstable or loses water. */
  likelyCause?(options: Case["method"]): string | undefined;
  /** The nodes and weights that it uses at a node, for `stencilFinder`. */
  stencilAt?(cloud: Cloud, node: number, options: Case["method"]): NodeStencil;
}
