/**
 * Local remeshing, around the particles that the kernels flag as strained: Delaunay flips, merges and insertions.
 * Birknes and Pedersen (2006) triangulate anew at every step, and only merge.
 */
import { cotangentAt, leftOf, nearestFraction } from "../../cloud/geometry/polygon.js";
import { NONE } from "../../cloud/topology/stars.js";
import { Kind, Own, REMESH_STRAIN, RemeshFlag, State } from "../../kernels/assembly/pfem/layout.js";
import type { Edits } from "./edits.js";
import { Mobility, type Particles } from "./particles.js";
import type { Wetting } from "./wetting.js";

/** In spacings: the lengths between which an edge is left alone. */
export interface RemeshRules {
  readonly merge: number;
  readonly insert: number;
}

/** A node of land is removed this many spacings from the shoreline, and one is inserted in an edge this long. */
const MIN_LAND_EDGE = 0.9;
const MAX_LAND_EDGE = 2.6;

/** On a steep shore the shoreline is close to the last wet particle, so they merge only this many spacings apart. */
const MIN_SHORE_EDGE = 0.25;

/** A new wet particle may lie this many spacings from the shoreline, so that it finds room in a narrow channel. */
const MIN_NEW_SHORE_EDGE = 0.3;

/** The height, in spacings, below which a triangle is flat. */
const MIN_HEIGHT = 0.25;

/** Triangles are judged by where their corners will be this many steps on, too. */
const STEPS_AHEAD = 1.3;

/** An edge is flipped when the cotangents across it sum to less than minus this, so a square's diagonal stays. */
const DELAUNAY_MARGIN = 0.2;

/** Edits around one particle in one step. What is left waits for the next. */
const MAX_EDITS = 6;

export class Remesher {
  constructor(
    private readonly particles: Particles,
    private readonly edits: Edits,
    private readonly wetting: Wetting,
    private readonly rules: RemeshRules,
  ) {}

  remeshFlagged(): void {
    const { particles } = this;
    const { RemeshFlags } = particles.arrays;
    for (let node = 0, { count } = particles; node < count; node++) {
      if (RemeshFlags[node] === RemeshFlag.None) continue;
      if (particles.kinds[node] === Kind.Emerged) this.wetting.flood(node);
      if (RemeshFlags[node] === RemeshFlag.Inverted || particles.own(node, Own.Strain) > REMESH_STRAIN)
        this.inspect(node);
      RemeshFlags[node] = RemeshFlag.None;
    }
  }

  inspect(node: number): void {
    const { particles } = this;
    particles.setOwn(node, Own.Strain, 0);
    for (let edit = 0; edit < MAX_EDITS && particles.kinds[node] !== Kind.Removed; edit++) {
      if (!(this.wetting.dryOut(node) || this.repairEdges(node) || this.repairTriangles(node))) return;
    }
  }

  /** Flips an edge that fails the Delaunay criterion. */
  flipIfNotDelaunay(a: number, b: number, mayJoin = true): boolean {
    const { particles } = this;
    const left = particles.stars.leftOf(a, b);
    const right = particles.stars.leftOf(b, a);
    if (left === NONE || right === NONE) return false;
    const isBad = this.cotangent(left, a, b) + this.cotangent(right, b, a) < -DELAUNAY_MARGIN;
    return isBad && this.mayFlip(a, b, left, right, mayJoin) && this.edits.flip(a, b);
  }

  private repairEdges(a: number): boolean {
    const { particles, rules } = this;
    const { stars, kinds } = particles;
    for (let slot = 0; slot < stars.degrees[a]; slot++) {
      const b = stars.at(a, slot);
      const length = (2 * particles.distance(a, b)) / (particles.spacingAt(a) + particles.spacingAt(b));
      const land = kinds[b] === Kind.Land ? b : kinds[a] === Kind.Land ? a : NONE;
      if (land === NONE ? this.mergeIfClose(a, b, length) : this.removeLandIfClose(land, land === a ? b : a, length))
        return true;
      if (this.flipIfNotDelaunay(a, b)) return true;
      if (length > (land === NONE ? rules.insert : MAX_LAND_EDGE) && this.refine(a, b)) return true;
    }
    return false;
  }

  private mergeIfClose(a: number, b: number, length: number): boolean {
    const { particles } = this;
    const minLength = particles.isWet(a) === particles.isWet(b) ? this.rules.merge : MIN_SHORE_EDGE;
    const isClose = length < minLength || (particles.stars.dimension === 1 && this.willMeet(a, b, 0));
    return isClose && this.edits.merge(a, b);
  }

  /** A node of land on a wall cannot be collapsed inwards, so it merges with the particle that arrives at it. */
  private removeLandIfClose(land: number, other: number, length: number): boolean {
    const { stars, kinds, mobilities } = this.particles;
    const minLength = kinds[other] === Kind.Land ? this.rules.merge : MIN_LAND_EDGE;
    const canGo = mobilities[land] === Mobility.Free || stars.isBoundaryEdge(land, other);
    if (length < minLength && canGo && this.removeLand(land, other)) return true;
    return this.willMeet(other, land, MIN_HEIGHT) && this.edits.merge(other, land);
  }

  /** Removes a node of land, into the neighbour named or into any that will do. */
  private removeLand(land: number, into: number): boolean {
    const { edits } = this;
    return (
      edits.collapse(land, into, 0) || this.particles.stars.around(land).some((other) => edits.collapse(land, other, 0))
    );
  }

  private refine(a: number, b: number): boolean {
    const { particles } = this;
    const isFilm =
      (particles.isWet(a) || particles.isWet(b)) && this.wetting.hasVanished(a) && this.wetting.hasVanished(b);
    if (isFilm) return false;
    const [wet, other] = particles.isWet(a) ? [a, b] : [b, a];
    if (particles.isWet(wet) && particles.kinds[other] === Kind.Emerged) {
      // Towards an emerged node well above the water, insert a dry shoreline node, in the middle half of the edge.
      const toLevel = particles.get(wet, State.Depth) / (particles.own(other, Own.Bed) - particles.own(wet, Own.Bed));
      if (toLevel > 0 && toLevel < 3 / 4) return this.edits.split(wet, other, Math.max(1 / 4, toLevel), true) !== NONE;
    }
    const [x, y] = [(particles.x(a) + particles.x(b)) / 2, (particles.y(a) + particles.y(b)) / 2];
    const isCrowded = (apex: number): boolean =>
      apex !== NONE &&
      particles.kinds[apex] !== Kind.Land &&
      Math.hypot(particles.x(apex) - x, particles.y(apex) - y) <
        (particles.isWet(apex) || !particles.isWet(wet) ? this.rules.merge : MIN_NEW_SHORE_EDGE) *
          particles.spacingAt(apex);
    if (isCrowded(particles.stars.leftOf(a, b)) || isCrowded(particles.stars.leftOf(b, a))) return false;
    return this.edits.split(a, b, 0.5) !== NONE;
  }

  private repairTriangles(a: number): boolean {
    const { particles } = this;
    const { stars, kinds } = particles;
    for (let slot = 0; stars.dimension === 2 && slot < stars.cellsAt(a); slot++) {
      const b = stars.at(a, slot);
      const c = stars.at(a, slot + 1);
      const ab = particles.distance(a, b);
      const bc = particles.distance(b, c);
      const ca = particles.distance(c, a);
      const base = Math.max(ab, bc, ca);
      const height =
        Math.min(particles.twiceArea(a, b, c), this.twiceAreaAhead(a, b, c)) / (base * particles.spacingAt(a));
      if (height >= MIN_HEIGHT) continue;
      const [from, to, apex] = base === ab ? [a, b, c] : base === bc ? [b, c, a] : [c, a, b];
      if (this.flipIfNotDelaunay(from, to)) return true;
      const land = [apex, from, to].find(
        (node) => kinds[node] === Kind.Land && particles.mobilities[node] === Mobility.Free,
      );
      if (
        land === undefined
          ? this.collapseFlatTriangle(from, to, apex)
          : this.removeLand(land, land === apex ? from : apex)
      )
        return true;
    }
    return false;
  }

  /** Merges a corner into the edge that it is about to cross. */
  private collapseFlatTriangle(from: number, to: number, apex: number): boolean {
    const { particles, edits } = this;
    const base = { ax: particles.x(from), ay: particles.y(from), bx: particles.x(to), by: particles.y(to) };
    const fraction = nearestFraction(base, particles.x(apex), particles.y(apex));
    const [nearer, farther] = fraction < 0.5 ? [from, to] : [to, from];
    const isNearEnd =
      Math.min(fraction, 1 - fraction) * particles.distance(from, to) < this.rules.merge * particles.spacingAt(apex);
    if (!isNearEnd && !particles.stars.isOnBoundary[apex]) {
      const foot = edits.split(from, to, fraction);
      if (foot !== NONE) {
        edits.merge(apex, foot);
        return true;
      }
    }
    return edits.merge(apex, nearer) || edits.merge(apex, farther);
  }

  /** A flip may not move the shoreline, except to join two waters across a gap that passes the alpha test. */
  private mayFlip(a: number, b: number, left: number, right: number, mayJoin: boolean): boolean {
    const { particles } = this;
    const wetApexes = Number(particles.isWet(left)) + Number(particles.isWet(right));
    const wetEnds = Number(particles.isWet(a)) + Number(particles.isWet(b));
    if (wetEnds > 0) return wetApexes > 0 || wetEnds === 2;
    if (wetApexes !== 1) return true;
    const hasLand = particles.kinds[left] === Kind.Land || particles.kinds[right] === Kind.Land;
    return (
      mayJoin && !hasLand && this.wetting.isWithinAlpha(a, right, left) && this.wetting.isWithinAlpha(b, left, right)
    );
  }

  private cotangent(apex: number, a: number, b: number): number {
    const { particles } = this;
    return cotangentAt(
      particles.x(apex),
      particles.y(apex),
      particles.x(a),
      particles.y(a),
      particles.x(b),
      particles.y(b),
    );
  }

  private xAhead(node: number): number {
    return this.particles.x(node) + STEPS_AHEAD * this.particles.get(node, State.DisplacementX);
  }

  private yAhead(node: number): number {
    return this.particles.y(node) + STEPS_AHEAD * this.particles.get(node, State.DisplacementY);
  }

  private twiceAreaAhead(a: number, b: number, c: number): number {
    return leftOf(this.xAhead(a), this.yAhead(a), this.xAhead(b), this.yAhead(b), this.xAhead(c), this.yAhead(c));
  }

  /** Whether two nodes are, or will soon be, less than this many spacings apart along the line between them. */
  private willMeet(a: number, b: number, gap: number): boolean {
    const { particles } = this;
    const length = particles.distance(a, b);
    const alongX = (this.xAhead(b) - this.xAhead(a)) * (particles.x(b) - particles.x(a));
    const alongY = (this.yAhead(b) - this.yAhead(a)) * (particles.y(b) - particles.y(a));
    return Math.min(length, (alongX + alongY) / length) < gap * particles.spacingAt(a);
  }
}
