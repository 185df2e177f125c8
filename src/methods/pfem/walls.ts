import { Kind, State } from "../../kernels/assembly/pfem/layout.js";
import { type Guide, guided, slidingAlong, standsStill } from "./guides.js";
import { Hold, type Particles } from "./particles.js";

/** A piston goes at most this many sizes in a step. */
const PISTON_STRIDE = 0.2;

/** Keeps the nodes of the domain's boundary on it. The kernels move them as if they were free. */
export class Walls {
  constructor(
    private readonly particles: Particles,
    readonly guides: Map<number, Guide>,
  ) {
    for (const [node, { isPinned }] of guides) particles.holds[node] = isPinned ? Hold.Pinned : Hold.Sliding;
  }

  /** The nodes of an open boundary are those of the starting cloud for good, and so are its edges. */
  isOpenEdge(a: number, b: number): boolean {
    return this.particles.stars.isRimEdge(a, b) && [a, b].every((node) => this.guides.get(node)?.isOpen);
  }

  /** Puts a new node on the wall between two others. */
  attach(node: number, a: number, b: number): void {
    const { particles, guides } = this;
    const ends = [a, b].map((end) => guides.get(end) as Guide);
    const [from, to] = particles.stars.at(a, 0) === b ? [a, b] : [b, a];
    const length = particles.distance(a, b);
    const normal = {
      nx: (particles.y(to) - particles.y(from)) / length,
      ny: (particles.x(from) - particles.x(to)) / length,
    };
    const piston = ends[0].piston === ends[1].piston ? ends[0].piston : undefined;
    guides.set(node, ends.find(({ isPinned }) => !isPinned) ?? slidingAlong(normal, piston));
    particles.holds[node] = Hold.Sliding;
  }

  isDriven(node: number): boolean {
    return this.particles.holds[node] !== Hold.Free && this.guides.get(node)?.piston !== undefined;
  }

  detach(node: number): void {
    this.guides.delete(node);
  }

  /** The inverse of the step in which a piston, as fast as it is at `time`, goes a safe part of a size. */
  rate(time: number): { rate: number; node: number } {
    const fastest = { rate: 0, node: 0 };
    for (const [node, guide] of this.guides) {
      const rate = guide.piston
        ? Math.hypot(...guided(guide, time, 0, 0)) / (PISTON_STRIDE * this.particles.size(node))
        : 0;
      if (rate > fastest.rate) Object.assign(fastest, { rate, node });
    }
    return fastest;
  }

  /** Takes away the velocity through the walls. Given the step that was just taken, it also takes that again. */
  constrain(time: number, step?: number): void {
    const { particles } = this;
    for (const [node, guide] of this.guides) {
      const isLand = particles.kinds[node] === Kind.Land;
      if (isLand && !guide.piston) continue;
      const isIdle = isLand || (guide.isPinned && !particles.isWet(node));
      const [u, v] = isIdle
        ? guided(guide, time, 0, 0)
        : guided(guide, time, particles.get(node, State.U), particles.get(node, State.V));
      particles.set(node, State.U, u);
      particles.set(node, State.V, v);
      if (step === undefined) continue;
      const moved = standsStill(guide) ? 0 : step * (1 - particles.rooted(node));
      const undone = isLand ? 0 : 1;
      particles.set(node, State.X, particles.x(node) - undone * particles.get(node, State.ShiftX) + moved * u);
      particles.set(node, State.Y, particles.y(node) - undone * particles.get(node, State.ShiftY) + moved * v);
      particles.set(node, State.ShiftX, moved * u);
      particles.set(node, State.ShiftY, moved * v);
      if (standsStill(guide))
        particles.place(node, particles.cloud.local[2 * node], particles.cloud.local[2 * node + 1]);
    }
  }
}
