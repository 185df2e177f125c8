import { Kind, State } from "../../kernels/assembly/pfem/layout.js";
import { type BoundaryConstraint, constrainedVelocity, isStationary, slidingAlong } from "./constraints.js";
import { Mobility, type Particles } from "./particles.js";

/** A piston goes at most this many spacings in a step. */
const MAX_PISTON_TRAVEL = 0.2;

/** Keeps the nodes of the domain's boundary on it. The kernels move them as if they were free. */
export class Walls {
  constructor(
    private readonly particles: Particles,
    readonly constraints: Map<number, BoundaryConstraint>,
  ) {
    for (const [node, { isPinned }] of constraints)
      particles.mobilities[node] = isPinned ? Mobility.Pinned : Mobility.Sliding;
  }

  /** The nodes of an open boundary are those of the starting cloud for good, and so are its edges. */
  isOpenEdge(a: number, b: number): boolean {
    return this.particles.stars.isBoundaryEdge(a, b) && [a, b].every((node) => this.constraints.get(node)?.isOpen);
  }

  /** Puts a new node on the wall between two others. */
  attach(node: number, a: number, b: number): void {
    const { particles, constraints } = this;
    const ends = [a, b].map((end) => constraints.get(end) as BoundaryConstraint);
    const [from, to] = particles.stars.at(a, 0) === b ? [a, b] : [b, a];
    const length = particles.distance(a, b);
    const normal = {
      nx: (particles.y(to) - particles.y(from)) / length,
      ny: (particles.x(from) - particles.x(to)) / length,
    };
    const piston = ends[0].piston === ends[1].piston ? ends[0].piston : undefined;
    constraints.set(node, ends.find(({ isPinned }) => !isPinned) ?? slidingAlong(normal, piston));
    particles.mobilities[node] = Mobility.Sliding;
  }

  isDriven(node: number): boolean {
    return this.particles.mobilities[node] !== Mobility.Free && this.constraints.get(node)?.piston !== undefined;
  }

  detach(node: number): void {
    this.constraints.delete(node);
  }

  /** The CFL rate of the pistons, at their speed at `time`. */
  cflRate(time: number): { rate: number; node: number } {
    const fastest = { rate: 0, node: 0 };
    for (const [node, constraint] of this.constraints) {
      const rate = constraint.piston
        ? Math.hypot(...constrainedVelocity(constraint, time, 0, 0)) /
          (MAX_PISTON_TRAVEL * this.particles.spacingAt(node))
        : 0;
      if (rate > fastest.rate) Object.assign(fastest, { rate, node });
    }
    return fastest;
  }

  /** Removes the velocity through the walls. Given the step just taken, it also redoes the boundary nodes' motion. */
  constrain(time: number, step?: number): void {
    const { particles } = this;
    for (const [node, constraint] of this.constraints) {
      const isLand = particles.kinds[node] === Kind.Land;
      if (isLand && !constraint.piston) continue;
      const isIdle = isLand || (constraint.isPinned && !particles.isWet(node));
      const [u, v] = isIdle
        ? constrainedVelocity(constraint, time, 0, 0)
        : constrainedVelocity(constraint, time, particles.get(node, State.U), particles.get(node, State.V));
      particles.set(node, State.U, u);
      particles.set(node, State.V, v);
      if (step === undefined) continue;
      const moved = isStationary(constraint) ? 0 : step * (1 - particles.eulerianFraction(node));
      const undone = isLand ? 0 : 1;
      particles.set(node, State.X, particles.x(node) - undone * particles.get(node, State.DisplacementX) + moved * u);
      particles.set(node, State.Y, particles.y(node) - undone * particles.get(node, State.DisplacementY) + moved * v);
      particles.set(node, State.DisplacementX, moved * u);
      particles.set(node, State.DisplacementY, moved * v);
      if (isStationary(constraint))
        particles.place(node, particles.cloud.local[2 * node], particles.cloud.local[2 * node + 1]);
    }
  }
}
