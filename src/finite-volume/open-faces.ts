import { isOwn, type Share } from "../cloud/subdomain.js";
import { Fpm } from "../kernels/assembly/layout.js";
import { type FaceState, inFrameOf, type Opening } from "../problem/boundaries/open-boundary.js";
import type { StepLimit } from "../solver/solver.js";
import type { UpwindArrays } from "./layout.js";

/** Writes the fluxes through open boundaries into their slots, which the kernels then treat like any other. */
export class OpenFaces {
  private states: FaceState[][] = [];

  constructor(
    private readonly openings: readonly Opening[],
    private readonly representative: Uint32Array,
    private readonly arrays: UpwindArrays,
    private readonly slots: readonly number[],
  ) {}

  /** Takes the nodes half a step on, so `time` is the middle of the step. */
  writeFluxes(time: number): void {
    const { Context, Half, SlotMass, SlotMomentum } = this.arrays;
    const g = Context[Fpm.Gravity];
    let next = 0;
    this.states = this.openings.map((opening) => {
      const inside = this.inside(opening, Half, 12);
      const states = opening.states(time, inside);
      states.forEach(({ h, u, along }, k) => {
        const { nx, ny, length } = opening.faces[k];
        const slot = this.slots[next++];
        const mass = length * h * u;
        const push = mass * u + (length * g * (h - inside[k].h) * (h + inside[k].h)) / 2;
        SlotMass[slot] = mass;
        SlotMomentum[2 * slot] = push * nx - mass * along * ny;
        SlotMomentum[2 * slot + 1] = push * ny + mass * along * nx;
      });
      return states;
    });
  }

  /**
   * Once the pairs' fluxes are known, lets through a level's faces just what brings its nodes to the level at the end
   * of the step. Left to the Riemann flux alone, their half cells would need a step a third shorter.
   */
  holdLevels(end: number, step: number): void {
    const { Depth, Cell, Pace, SlotStart, SlotMass, SlotMomentum } = this.arrays;
    let next = 0;
    this.openings.forEach((opening, number) => {
      opening.faces.forEach((face, k) => {
        const own = this.slots[next++];
        const state = this.states[number][k];
        const held = opening.heldDepth(face, end, state);
        if (held === undefined) return;
        const node = this.representative[face.node];
        let extra = (Depth[node] - held) / (step * (Pace[node] ?? 1) * Cell[3 * node + 1]);
        for (let slot = SlotStart[node]; slot < SlotStart[node + 1]; slot++) extra -= SlotMass[slot];
        SlotMass[own] += extra;
        SlotMomentum[2 * own] += extra * (state.u * face.nx - state.along * face.ny);
        SlotMomentum[2 * own + 1] += extra * (state.u * face.ny + state.along * face.nx);
      });
    });
  }

  /** The volume that came in during unit time of the last step, after any draining node had its say. */
  inflowRate(share?: Share): number {
    const { SlotNode, SlotMass } = this.arrays;
    return -this.slots.reduce((sum, slot) => (isOwn(share, SlotNode[slot]) ? sum + SlotMass[slot] : sum), 0);
  }

  /** The step that the water on the faces would allow at `time`, which may be far faster than any inside. */
  stepLimit(time: number): StepLimit {
    const { Context, State, Cell } = this.arrays;
    let [rate, node] = [0, 0];
    for (const opening of this.openings) {
      opening.states(time, this.inside(opening, State, 4)).forEach(({ h, u }, k) => {
        const here = this.representative[opening.faces[k].node];
        const signal = (Math.abs(u) + Math.sqrt(Context[Fpm.Gravity] * h)) * Cell[3 * here + 2];
        // A boundary node has half a cell, which fast water would more than empty in a step that suits its waves.
        const own = Math.max(signal, Math.abs(u) * opening.faces[k].length * Cell[3 * here + 1]);
        if (own > rate) [rate, node] = [own, here];
      });
    }
    return { step: 1 / rate, node };
  }

  private inside({ faces }: Opening, records: Float64Array, stride: number): FaceState[] {
    const dry = this.arrays.Context[Fpm.DryDepth];
    return faces.map((face) => {
      const at = stride * this.representative[face.node];
      return inFrameOf(face, records[at] > dry ? records[at] : 0, records[at + 2], records[at + 3]);
    });
  }
}
