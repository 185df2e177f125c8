/**
 * Conserves mass locally while the cloud is edited. Each edit changes the volume V = Σ A_i h_i of a few nodes. Of that,
 *
 *   ΔS,    with S = Σ A_i max(0, η̄ − z_i) the volume under their mean surface η̄,
 *
 * is what the finer or coarser bed displaces: taking it back would raise a false wave, so it stays and is reported.
 * The rest comes from interpolating the wave, and goes back to those of the nodes whose water moves.
 */
import { ExactSum } from "../problem/water.js";
import { dualArea, rectangleCornersAround } from "./areas.js";
import type { Nodes } from "./nodes.js";

/** Moving water gains at most this many times its own volume in one edit, or a film could take up what a pond beside it lost. */
const MAX_SWELLING = 1000;

export class Transfer {
  /** The net volume that the bed has displaced. */
  readonly adapted = new ExactSum();
  private readonly areas: number[] = [];

  /** Water that is slower than `stillSpeed` keeps its level, and so does that at the `fixed` nodes. */
  constructor(
    private readonly nodes: Nodes,
    private readonly stillSpeed: number,
    private readonly fixed: ReadonlySet<number>,
  ) {}

  /** Makes an edit that changes the cells or the water of the `edited` nodes alone, and leaves `left` in their place. */
  around(edited: readonly number[], left: readonly number[], edit: () => void): void {
    const corners = rectangleCornersAround(this.nodes, edited);
    const [before, after] = [edited.concat(corners), left.concat(corners)];
    const { bed, depth } = this.nodes;
    let [held, moment] = [0, 0];
    for (const node of before) {
      held += depth[node];
      moment += depth[node] * (bed[node] + depth[node]);
    }
    const level = held > 0 ? moment / held : -Infinity;
    const [volume, underLevel] = this.measure(before, level);
    const wasDeep = this.isDeep(before, level);
    edit();
    const [newVolume, newUnderLevel] = this.measure(after, level);
    const [gained, displaced] = [newVolume - volume, newUnderLevel - underLevel];
    // A film does not lie under a level surface, so there the bed explains no more than what was gained.
    const explained =
      wasDeep && this.isDeep(after, level)
        ? displaced
        : Math.min(Math.max(gained, Math.min(0, displaced)), Math.max(0, displaced));
    this.adapted.add(gained - this.takeBack(after, gained - explained));
  }

  /** V and S. */
  private measure(patch: readonly number[], level: number): [number, number] {
    const { nodes, areas } = this;
    let [volume, underLevel] = [0, 0];
    for (let k = 0; k < patch.length; k++) {
      areas[k] = dualArea(nodes, patch[k]);
      volume += areas[k] * nodes.depth[patch[k]];
      underLevel += areas[k] * Math.max(0, level - nodes.bed[patch[k]]);
    }
    return [volume, underLevel];
  }

  private isDeep(patch: readonly number[], level: number): boolean {
    const { bed, depth } = this.nodes;
    return patch.every((node) => depth[node] > 2 * Math.abs(bed[node] + depth[node] - level));
  }

  /** From each moving node in proportion to its depth. Returns as much of the volume as they could give. */
  private takeBack(patch: readonly number[], volume: number): number {
    const { depth, u, v } = this.nodes;
    const isFree = (node: number): boolean =>
      Math.abs(u[node]) + Math.abs(v[node]) > this.stillSpeed && !this.fixed.has(node);
    const available = patch.reduce((sum, node, k) => (isFree(node) ? sum + this.areas[k] * depth[node] : sum), 0);
    if (available === 0) return 0;
    const fraction = Math.min(1, Math.max(-MAX_SWELLING, volume / available));
    for (const node of patch) if (isFree(node)) depth[node] -= fraction * depth[node];
    return fraction * available;
  }
}
