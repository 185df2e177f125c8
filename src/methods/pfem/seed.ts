/** Turns the starting cloud into particles: its wet nodes, and others exactly where the surface meets the bed. */

import { NONE } from "../../cloud/topology/stars.js";
import { Kind, Own, REMESH_STRAIN, State } from "../../kernels/assembly/pfem/layout.js";
import type { Field, Problem } from "../../problem/problem.js";
import type { Edits } from "./edits.js";
import { Mobility, type Particles } from "./particles.js";
import type { Remesher } from "./remesh.js";

/** Enough halvings to take a point to round-off. */
const BISECTIONS = 54;

/**
 * A node is moved to the shoreline if no cell shrinks below this fraction of the spacing's square. Else one is
 * inserted.
 */
const MIN_CELL_AREA = 0.06;

/** Fractions of the greatest depth that count as dry: round-off, and more on the boundary, where nodes cannot move. */
const ROUND_OFF = 1e-13;
const NEGLIGIBLE_ON_BOUNDARY = 1e-7;

/** A dry node within this fraction of an edge of the shoreline is on it already. */
const SLIVER = 1e-3;

/** Sweeps of Laplacian smoothing, for the particles on the shoreline and beside it. */
const SWEEPS = 4;

export class Seeder {
  private readonly depthAt: Field;

  constructor(
    private readonly particles: Particles,
    private readonly edits: Edits,
    private readonly remesher: Remesher,
    private readonly problem: Problem,
    private readonly depthScale: number,
  ) {
    const [x0, y0] = particles.cloud.origin;
    this.depthAt = (x, y) => problem.initial.surface(x + x0, y + y0) - particles.bathymetry.bed(x, y);
  }

  seed(): void {
    const { particles } = this;
    const { kinds, stars } = particles;
    for (const node of this.nodes()) if (this.depthUnder(node) > this.negligibleAt(node)) kinds[node] = Kind.Wet;
    const onShore = this.cutAtShoreline();
    const beside = new Set([...onShore].flatMap((node) => [node, ...stars.around(node)]));
    for (const node of this.nodes()) if (!particles.isWet(node)) particles.classify(node);
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (const node of beside) {
        for (const other of stars.around(node))
          if (stars.slotOf(node, other) !== NONE) this.remesher.flipIfNotDelaunay(node, other, false);
        if (particles.mobilities[node] !== Mobility.Free) continue;
        if (kinds[node] === Kind.Wet || kinds[node] === Kind.Land) this.centre(node);
        else if (kinds[node] === Kind.Shore && stars.dimension === 2) this.centreOnShore(node);
      }
    }
    this.setInitialWater();
    for (const node of beside) particles.setOwn(node, Own.Strain, REMESH_STRAIN * (1 - 1e-2));
  }

  /** A puddle, or a channel one particle wide, would lose its water if its particles went to the shoreline. */
  private canSpare(wet: number): boolean {
    const { particles } = this;
    const others = particles.stars.around(wet).filter((other) => particles.isWet(other));
    return others.length >= particles.stars.dimension && !particles.isNeck(wet);
  }

  private depthUnder(node: number): number {
    return this.depthAt(this.particles.x(node), this.particles.y(node));
  }

  private negligibleAt(node: number): number {
    return this.depthScale * (this.particles.mobilities[node] === Mobility.Free ? ROUND_OFF : NEGLIGIBLE_ON_BOUNDARY);
  }

  private nodes(): Iterable<number> {
    return this.particles.kinds.subarray(0, this.particles.count).keys();
  }

  /** Leaves no edge from water to land, except along an open boundary. Returns the nodes on the shoreline. */
  private cutAtShoreline(): Set<number> {
    const { particles, edits } = this;
    const { stars, kinds, mobilities } = particles;
    const crossingOf = (wet: number, dry: number): number =>
      this.crossing(particles.x(wet), particles.y(wet), particles.x(dry), particles.y(dry));
    const crossings = [...this.nodes()]
      .filter((node) => !particles.isWet(node))
      .flatMap((dry) =>
        stars
          .around(dry)
          .filter((other) => particles.isWet(other))
          .map((wet) => ({ wet, dry, fraction: crossingOf(wet, dry) })),
      )
      .map((each) => ({
        ...each,
        gap: Math.min(each.fraction, 1 - each.fraction) * particles.distance(each.wet, each.dry),
      }))
      .sort((a, b) => a.gap - b.gap);

    const onShore = new Set<number>();
    const pointOf = (wet: number, dry: number, fraction: number): [number, number] => [
      particles.x(wet) + fraction * (particles.x(dry) - particles.x(wet)),
      particles.y(wet) + fraction * (particles.y(dry) - particles.y(wet)),
    ];
    const isUncut = ({ wet, dry }: { wet: number; dry: number }): boolean => !onShore.has(wet) && !onShore.has(dry);
    for (const crossing of crossings) {
      if (!isUncut(crossing)) continue;
      const { wet, dry, fraction } = crossing;
      const [x, y] = pointOf(wet, dry, fraction);
      const canMove = (node: number): boolean =>
        (mobilities[node] === Mobility.Free ||
          (mobilities[node] === Mobility.Sliding && stars.isBoundaryEdge(wet, dry))) &&
        (node === dry || this.canSpare(wet)) &&
        edits.staysPositive(node, NONE, x, y, MIN_CELL_AREA);
      const isThere = -this.depthUnder(dry) <= this.negligibleAt(dry) && fraction > 1 - SLIVER;
      const node = isThere ? dry : (fraction < 0.5 ? [wet, dry] : fraction < 0.7 ? [dry, wet] : [dry]).find(canMove);
      if (node === undefined) continue;
      if (!isThere) particles.place(node, x, y);
      kinds[node] = Kind.Land;
      onShore.add(node);
    }
    for (const { wet, dry, fraction } of crossings.filter(isUncut)) {
      const node = edits.split(wet, dry, fraction, true);
      if (node === NONE) continue;
      kinds[node] = Kind.Land;
      onShore.add(node);
    }
    return onShore;
  }

  /** Where the water ends, as a fraction of the way from a wet point to a dry one. */
  private crossing(wetX: number, wetY: number, dryX: number, dryY: number): number {
    let [wet, dry] = [0, 1];
    for (let halving = 0; halving < BISECTIONS; halving++) {
      const middle = (wet + dry) / 2;
      if (this.depthAt(wetX + middle * (dryX - wetX), wetY + middle * (dryY - wetY)) > 0) wet = middle;
      else dry = middle;
    }
    return dry;
  }

  private meanOf(nodes: readonly number[]): [number, number] {
    const { particles } = this;
    const sum = (value: (node: number) => number): number => nodes.reduce((total, node) => total + value(node), 0);
    return [sum((node) => particles.x(node)) / nodes.length, sum((node) => particles.y(node)) / nodes.length];
  }

  private centre(node: number): void {
    const { particles } = this;
    const [x, y] = this.meanOf(particles.stars.around(node));
    if (!this.edits.staysPositive(node, NONE, x, y, MIN_CELL_AREA)) return;
    if (!particles.isWet(node) || this.depthAt(x, y) > this.negligibleAt(node)) particles.place(node, x, y);
  }

  /** Moves a particle along the shoreline to midway between its two neighbours on it. */
  private centreOnShore(node: number): void {
    const { particles } = this;
    const { stars } = particles;
    const turnsAt = (wasWater: boolean): number | undefined =>
      stars
        .around(node)
        .find(
          (_, slot, { length }) =>
            particles.holdsWater(node, (slot + length - 1) % length) === wasWater &&
            particles.holdsWater(node, slot) !== wasWater,
        );
    const [ahead, behind] = [turnsAt(false), turnsAt(true)] as number[];
    const [midX, midY] = this.meanOf([ahead, behind]);
    // The water is on the left of the chord. A shoreline that bends too sharply to cross this short line keeps its corner.
    const [inX, inY] = [(particles.y(behind) - particles.y(ahead)) / 6, (particles.x(ahead) - particles.x(behind)) / 6];
    const [wetX, wetY, dryX, dryY] = [midX + inX, midY + inY, midX - inX, midY - inY];
    if (!this.isInside(wetX, wetY) || !this.isInside(dryX, dryY)) return;
    if (!(this.depthAt(wetX, wetY) > 0) || this.depthAt(dryX, dryY) > 0) return;
    const fraction = this.crossing(wetX, wetY, dryX, dryY);
    const [x, y] = [wetX + fraction * (dryX - wetX), wetY + fraction * (dryY - wetY)];
    if (this.edits.staysPositive(node, NONE, x, y, MIN_CELL_AREA)) particles.place(node, x, y);
  }

  private isInside(x: number, y: number): boolean {
    const { domain, origin } = this.particles.cloud;
    return domain.contains(x + origin[0], y + origin[1]);
  }

  private setInitialWater(): void {
    const { particles, problem } = this;
    const [x0, y0] = particles.cloud.origin;
    for (const node of this.nodes()) {
      const [x, y] = [particles.x(node), particles.y(node)];
      if (particles.isWet(node)) particles.fill(node, particles.area(node) * this.depthAt(x, y));
      else particles.classify(node);
      if (particles.kinds[node] === Kind.Land) continue;
      // The velocity may end where the water does, so a shoreline particle takes it from just inside.
      const [towardsX, towardsY] = particles.isWet(node)
        ? [x, y]
        : this.meanOf(
            particles.stars
              .around(node)
              .filter((other) => particles.isWet(other))
              .slice(0, 1),
          );
      const at = [x + 1e-9 * (towardsX - x) + x0, y + 1e-9 * (towardsY - y) + y0] as const;
      particles.set(node, State.U, problem.initial.u(...at));
      particles.set(node, State.V, problem.initial.v(...at));
    }
  }
}
