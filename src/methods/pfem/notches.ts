/**
 * Lets water through a notch that the shoreline has stepped across. The shoreline is a chain of straight edges, so one
 * that joins the two banks of a narrow channel is a dam, whatever the bed does between its ends. A particle goes to the
 * lowest point of such an edge, and the surface's slope then drives it on.
 */
import { NONE } from "../../cloud/topology/stars.js";
import { Kind, Own, REMESH_STRAIN, State } from "../../kernels/assembly/pfem/layout.js";
import type { Field } from "../../problem/problem.js";
import type { Edits } from "./edits.js";
import { Mobility, type Particles } from "./particles.js";
import { remapConservatively } from "./remap.js";

/** Where the bed is sampled along an edge. */
const FRACTIONS = [0.25, 0.5, 0.75];

/** A notch lies below the edge's ends and the surface by this fraction of the depth behind it. */
const MIN_NOTCH = 0.3;

/** A new particle must lie this many spacings from both ends, or it would be merged again; else the nearer end moves. */
const MIN_GAP = 0.55;

export class Notches {
  /** Water near its `initialSurface`, which takes local coordinates, is left alone: a lake's shoreline cuts across its coves. */
  constructor(
    private readonly particles: Particles,
    private readonly edits: Edits,
    private readonly initialSurface: Field,
  ) {}

  /** Looks at the edges of the shoreline that face a wet particle. */
  openAround(wet: number): void {
    const { particles } = this;
    const { stars } = particles;
    for (let slot = 0; stars.dimension === 2 && slot < stars.cellsAt(wet); slot++) {
      const a = stars.at(wet, slot);
      const b = stars.at(wet, slot + 1);
      if (particles.isWet(a) || particles.isWet(b) || stars.isBoundaryEdge(a, b)) continue;
      if (this.open(wet, a, b)) return;
    }
  }

  private open(wet: number, a: number, b: number): boolean {
    const { particles, edits } = this;
    const surface = particles.get(wet, State.Surface);
    const margin = MIN_NOTCH * particles.get(wet, State.Depth);
    let lowest = Math.min(surface, particles.own(a, Own.Bed), particles.own(b, Own.Bed)) - margin;
    let notch: { fraction: number; x: number; y: number } | undefined;
    for (const fraction of FRACTIONS) {
      const x = particles.x(a) + fraction * (particles.x(b) - particles.x(a));
      const y = particles.y(a) + fraction * (particles.y(b) - particles.y(a));
      const bed = particles.bathymetry.bed(x, y);
      if (bed < lowest) [lowest, notch] = [bed, { fraction, x, y }];
    }
    if (!notch || Math.abs(surface - this.initialSurface(notch.x, notch.y)) <= margin) return false;

    const { fraction, x, y } = notch;
    const gap = Math.min(fraction, 1 - fraction) * particles.distance(a, b);
    if (gap >= MIN_GAP * particles.spacingAt(a)) return edits.split(a, b, fraction) !== NONE;
    const nearer = (fraction <= 0.5 ? [a, b] : [b, a]).find(
      (end) =>
        particles.kinds[end] === Kind.Shore &&
        particles.mobilities[end] === Mobility.Free &&
        edits.staysPositive(end, NONE, x, y),
    );
    if (nearer === undefined) return false;
    remapConservatively(particles, [nearer, ...particles.stars.around(nearer)], () => particles.place(nearer, x, y));
    particles.setOwn(nearer, Own.Strain, REMESH_STRAIN);
    return true;
  }
}
