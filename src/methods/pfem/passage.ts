/**
 * Water at the nodes that stand still. It flows past them to their neighbours, by the Galerkin form of
 * ∂h/∂t + ∇·(h u) = 0 that matches the change in their areas, and through the open boundaries that they lie on.
 * Particles come and go by the ordinary insertions and merges beside them.
 */
import { Kind, Own, State } from "../../kernels/assembly/pfem/layout.js";
import { type FaceState, inFrameOf, type OpenFace, type Opening } from "../../problem/opening.js";
import { ExactSum } from "../../problem/water.js";
import type { Edits } from "./edits.js";
import { standsStill } from "./guides.js";
import type { Particles } from "./particles.js";
import { pour } from "./transfer.js";
import type { Walls } from "./walls.js";

/** Water goes at most this many sizes past a node in a step, so that a particle is merged before it arrives. */
const STRIDE = 0.25;

/** The share of its water that a particle may give in one go: the rest covers round-off. */
const GIVABLE = 1 - 1e-14;

export class Passage {
  readonly entered = new ExactSum();
  private readonly standing: number[];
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

  /** Wets the dry nodes through which water is about to come. */
  admit(time: number): void {
    this.particles.fed.clear();
    this.eachFace(time, (_, { node, nx, ny }, { h, u, along }) => {
      if (!(u < 0 && h > this.dryDepth)) return;
      this.particles.fed.add(node);
      if (!this.particles.isWet(node)) this.edits.wet(node, 0, u * nx - along * ny, u * ny + along * nx);
    });
  }

  /** After the particles have moved, and before their new areas are measured. */
  flow(time: number, step: number): void {
    const { particles, gravity } = this;
    const moves: [from: number, to: number, volume: number][] = [];
    for (const node of this.standing) if (particles.isWet(node)) this.pass(node, step, moves);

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
    for (const [from, to, asked] of moves) {
      const volume = Math.min(asked, GIVABLE * particles.own(from, Own.Volume));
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

  /** What flows between a standing node and each neighbour, through the cells as they were half way through the step. */
  private pass(node: number, step: number, moves: [number, number, number][]): void {
    const { particles } = this;
    const { stars } = particles;
    const [u, v] = [particles.get(node, State.U), particles.get(node, State.V)];
    const across = (other: number): number => {
      const x = particles.x(other) - particles.get(other, State.ShiftX) / 2 - particles.x(node);
      const y = particles.y(other) - particles.get(other, State.ShiftY) / 2 - particles.y(node);
      return stars.dimension === 1 ? (u * Math.sign(x)) / 2 : (u * y - v * x) / 6;
    };
    const ring = stars.around(node);
    ring.forEach((other, slot) => {
      if (particles.kinds[other] !== Kind.Wet) return;
      const [left, right] = [
        slot + 1 < ring.length ? across(ring[slot + 1]) : 0,
        slot > 0 ? across(ring[slot - 1]) : 0,
      ];
      const swept = step * (stars.dimension === 1 ? across(other) : left - right);
      const [from, to] = swept > 0 ? [node, other] : [other, node];
      const [given, taken] = [particles.get(from, State.Depth), particles.get(to, State.Depth)];
      moves.push([from, to, Math.abs(swept) * Math.min((given + taken) / 2, 1.5 * given)]);
    });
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
