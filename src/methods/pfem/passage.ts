/**
 * Water at the nodes that stand still or are rooted. It flows past them to their neighbours, by the Galerkin form of
 * ∂h/∂t + ∇·(h u) = 0 that matches the change in their areas, and through the open boundaries that they lie on.
 * Particles come and go by the ordinary insertions and merges beside them.
 */
import { FILM_RATIO, Own, State } from "../../kernels/assembly/pfem/layout.js";
import { type FaceState, inFrameOf, type OpenFace, type Opening } from "../../problem/boundaries/open-boundary.js";
import { ExactSum } from "../../problem/water.js";
import type { Edits } from "./edits.js";
import { standsStill } from "./guides.js";
import type { Particles } from "./particles.js";
import { hasHeir, pour } from "./transfer.js";
import type { Walls } from "./walls.js";

/** Water goes at most this many sizes past a node in a step, so that a particle is merged before it arrives. */
const STRIDE = 0.25;

/** The strain that counts for each size that water flows past a particle. */
const DRAINING = 0.1;

/** The share of its water that a particle may give in one go: the rest covers round-off. */
const GIVABLE = 1 - 1e-14;

export class Passage {
  readonly entered = new ExactSum();
  private readonly standing: number[];
  private readonly isStanding: Uint8Array;
  private held: { node: number; depth: number }[] = [];

  constructor(
    private readonly particles: Particles,
    walls: Walls,
    private readonly edits: Edits,
    private readonly openings: readonly Opening[],
    private readonly gravity: number,
    private readonly dryDepth: number,
  ) {
    this.standing = [...walls.guides].filter(([, guide]) => standsStill(guide)).map(([node]) => node);
    this.isStanding = new Uint8Array(particles.kinds.length);
    for (const node of this.standing) this.isStanding[node] = 1;
  }

  /** The greatest inverse of a stable step at these nodes, with the boundaries as they will be at `time`. */
  rate(time: number): { rate: number; node: number } {
    const { particles } = this;
    const fastest = { rate: 0, node: 0 };
    const consider = (node: number, speed: number, celerity: number): void => {
      const rate = Math.max(speed / STRIDE, 2 * (speed + celerity)) / particles.size(node);
      if (rate > fastest.rate) Object.assign(fastest, { rate, node });
    };
    for (const node of this.standing)
      consider(node, Math.hypot(particles.get(node, State.U), particles.get(node, State.V)), 0);
    this.eachFace(time, (_, { node }, { h, u }) => consider(node, Math.abs(u), Math.sqrt(this.gravity * h)));
    return fastest;
  }

  /** Wets the dry nodes through which water is about to come, and lets the last drop out. */
  admit(time: number): void {
    this.particles.fed.clear();
    this.eachFace(time, (_, { node, nx, ny }, { h, u, along }) => {
      if (!(u < 0 && h > this.dryDepth)) return this.letOut(node);
      this.particles.fed.add(node);
      if (!this.particles.isWet(node)) this.edits.wet(node, 0, h, u * nx - along * ny, u * ny + along * nx);
    });
  }

  private letOut(node: number): void {
    const { particles } = this;
    if (!particles.isWet(node) || particles.get(node, State.Depth) >= this.dryDepth || hasHeir(particles, node)) return;
    this.entered.add(-particles.own(node, Own.Volume));
    particles.fill(node, 0);
    this.edits.dry(node);
  }

  /** After the particles have moved, and before their new areas are measured. */
  flow(time: number, step: number): void {
    const { particles, gravity } = this;
    const moves: number[] = [];
    for (let node = 0; node < particles.count; node++) {
      if (!particles.isWet(node)) continue;
      const share = this.isStanding[node] || particles.own(node, Own.Rooted);
      if (share === 0) continue;
      this.pass(node, share * step, moves);
      // Water that flows past can drain a particle, and then it must be looked at too.
      const way = share * step * Math.sqrt(particles.get(node, State.U) ** 2 + particles.get(node, State.V) ** 2);
      particles.setOwn(node, Own.Strain, particles.own(node, Own.Strain) + (DRAINING * way) / particles.size(node));
    }

    const crossings: { face: OpenFace; state: FaceState; push: number }[] = [];
    this.held = [];
    this.eachFace(time + step / 2, (opening, face, state) => {
      if (!particles.isWet(face.node)) return;
      const depth = opening.heldDepth(face, time + step, state);
      const inside = particles.get(face.node, State.Depth);
      if (depth !== undefined) this.held.push({ node: face.node, depth });
      crossings.push({ face, state, push: depth === undefined ? (gravity * (state.h ** 2 - inside ** 2)) / 2 : 0 });
    });

    // Water comes in before any leaves, so that a node passes on more than it holds.
    const cross = ({ face: { node, nx, ny, length }, state: { h, u, along } }: (typeof crossings)[number]): void => {
      const volume = Math.max(-step * length * h * u, -GIVABLE * particles.own(node, Own.Volume));
      pour(particles, node, volume, u * nx - along * ny, u * ny + along * nx);
      this.entered.add(volume);
    };
    for (const crossing of crossings) if (crossing.state.u < 0) cross(crossing);
    for (let k = 0; k < moves.length; k += 3) {
      const from = moves[k];
      const to = moves[k + 1];
      const volume = Math.min(moves[k + 2], GIVABLE * particles.own(from, Own.Volume));
      pour(particles, from, -volume, 0, 0);
      pour(particles, to, volume, particles.get(from, State.U), particles.get(from, State.V));
    }
    for (const crossing of crossings) if (crossing.state.u >= 0) cross(crossing);
    for (const { face, state, push } of crossings) {
      const inertia = Math.max(
        particles.own(face.node, Own.Volume),
        (particles.own(face.node, Own.Area) * state.h) / 2,
      );
      const kick = inertia > 0 ? (step * face.length * push) / inertia : 0;
      particles.set(face.node, State.U, particles.get(face.node, State.U) - kick * face.nx);
      particles.set(face.node, State.V, particles.get(face.node, State.V) - kick * face.ny);
    }
  }

  /** Lets through a level's faces whatever more brings its nodes to the level. */
  holdLevels(): void {
    const { particles } = this;
    for (const { node, depth } of this.held) {
      if (!particles.isWet(node)) continue;
      const area = particles.own(node, Own.Area);
      this.entered.add(area * depth - particles.own(node, Own.Volume));
      particles.fill(node, area * depth, area);
    }
  }

  /**
   * Lists from whom, to whom and how much flows between a node and each neighbour in `span`, through the cells as they
   * were half way through the step. It goes at the neighbour's depth, as the force on the node is weighed.
   */
  private pass(node: number, span: number, moves: number[]): void {
    const { particles } = this;
    const { stars } = particles;
    const u = particles.get(node, State.U);
    const v = particles.get(node, State.V);
    const degree = stars.degrees[node];
    const across = (slot: number): number => {
      if (stars.isOnRim[node] && (slot < 0 || slot === degree)) return 0;
      const other = stars.at(node, slot < 0 ? degree - 1 : slot);
      const x = this.midway(other, State.X, State.ShiftX) - this.midway(node, State.X, State.ShiftX);
      const y = this.midway(other, State.Y, State.ShiftY) - this.midway(node, State.Y, State.ShiftY);
      return stars.dimension === 1 ? (u * Math.sign(x)) / 2 : (u * y - v * x) / 6;
    };
    for (let slot = 0; slot < degree; slot++) {
      const other = stars.at(node, slot);
      if (!particles.isWet(other)) continue;
      const swept = span * (stars.dimension === 1 ? across(slot) : across(slot + 1) - across(slot - 1));
      const depth = particles.get(other, State.Depth);
      if (swept > 0) moves.push(node, other, swept * Math.min(depth, FILM_RATIO * particles.get(node, State.Depth)));
      else moves.push(other, node, -swept * depth);
    }
  }

  private midway(node: number, place: State, shift: State): number {
    return this.particles.get(node, place) - this.particles.get(node, shift) / 2;
  }

  private eachFace(time: number, visit: (opening: Opening, face: OpenFace, state: FaceState) => void): void {
    const { particles } = this;
    for (const opening of this.openings) {
      const inside = opening.faces.map((face) => {
        const [depth, u, v] = [State.Depth, State.U, State.V].map((word) => particles.get(face.node, word));
        return inFrameOf(face, depth, u, v);
      });
      opening.states(time, inside).forEach((state, k) => {
        visit(opening, opening.faces[k], state);
      });
    }
  }
}
