/** Mends the mesh around the particles whose neighbours have moved against them. Elsewhere it is left as it is. */
import { cotangentAt, leftOf, nearestFraction } from "../../cloud/geometry/polygon.js";
import { NONE } from "../../cloud/topology/stars.js";
import { Alarm, Kind, Own, STRAIN_BETWEEN_LOOKS, State } from "../../kernels/assembly/pfem/layout.js";
import type { Edits } from "./edits.js";
import { Hold, type Particles } from "./particles.js";
import type { Wetting } from "./wetting.js";

/** In sizes: the lengths between which an edge is left alone. */
export interface RemeshRules {
  readonly merge: number;
  readonly insert: number;
}

/** Land makes way at this many sizes from the shoreline, and is filled in at edges that leave room for a node. */
const LAND_NEAREST = 0.9;
const LAND_LONGEST = 2.6;

/** On a steep bank the shoreline belongs close to the last wet particle, so they merge only this many sizes apart. */
const NEAREST_SHORE = 0.25;

/** The height, in sizes, below which a triangle is flat. */
const FLAT = 0.25;

/** Triangles are judged by where their corners will be this many steps on, too. */
const STEPS_AHEAD = 1.3;

/** An edge is flipped when the cotangents across it sum to less than minus this, so a square's diagonal stays. */
const DELAUNAY_MARGIN = 0.2;

/** Edits around one particle in one step. What is left waits for the next. */
const MOST_EDITS = 6;

export class Remesher {
  constructor(
    private readonly particles: Particles,
    private readonly edits: Edits,
    private readonly wetting: Wetting,
    private readonly rules: RemeshRules,
  ) {}

  answerAlarms(): void {
    const { particles } = this;
    const { Alarms } = particles.arrays;
    for (let node = 0, { count } = particles; node < count; node++) {
      if (Alarms[node] === Alarm.None) continue;
      if (particles.kinds[node] === Kind.Bank) this.wetting.flood(node);
      if (Alarms[node] === Alarm.Tangled || particles.own(node, Own.Strain) > STRAIN_BETWEEN_LOOKS) this.inspect(node);
      Alarms[node] = Alarm.None;
    }
  }

  inspect(node: number): void {
    const { particles } = this;
    particles.setOwn(node, Own.Strain, 0);
    for (let turn = 0; turn < MOST_EDITS && particles.kinds[node] !== Kind.Removed; turn++) {
      if (!(this.wetting.dryOut(node) || this.mendEdges(node) || this.mendTriangles(node))) return;
    }
  }

  /** Flips an edge that breaks Delaunay's rule. */
  improve(a: number, b: number, mayJoin = true): boolean {
    const { particles } = this;
    const left = particles.stars.leftOf(a, b);
    const right = particles.stars.leftOf(b, a);
    if (left === NONE || right === NONE) return false;
    const isBad = this.cotangent(left, a, b) + this.cotangent(right, b, a) < -DELAUNAY_MARGIN;
    return isBad && this.mayFlip(a, b, left, right, mayJoin) && this.edits.flip(a, b);
  }

  private mendEdges(a: number): boolean {
    const { particles, rules } = this;
    const { stars, kinds } = particles;
    for (let slot = 0; slot < stars.degrees[a]; slot++) {
      const b = stars.at(a, slot);
      const length = (2 * particles.distance(a, b)) / (particles.size(a) + particles.size(b));
      const land = kinds[b] === Kind.Land ? b : kinds[a] === Kind.Land ? a : NONE;
      if (land === NONE ? this.mergeIfClose(a, b, length) : this.makeWay(land, land === a ? b : a, length)) return true;
      if (this.improve(a, b)) return true;
      if (length > (land === NONE ? rules.insert : LAND_LONGEST) && this.refine(a, b)) return true;
    }
    return false;
  }

  private mergeIfClose(a: number, b: number, length: number): boolean {
    const { particles } = this;
    const least = particles.isWet(a) === particles.isWet(b) ? this.rules.merge : NEAREST_SHORE;
    const isClose = length < least || (particles.stars.dimension === 1 && this.willMeet(a, b, 0));
    return isClose && this.edits.merge(a, b);
  }

  /** Land on a wall cannot step aside, and waits to take the particle that reaches it. */
  private makeWay(land: number, other: number, length: number): boolean {
    const { stars, kinds, holds } = this.particles;
    const least = kinds[other] === Kind.Land ? this.rules.merge : LAND_NEAREST;
    const canGo = holds[land] === Hold.Free || stars.isRimEdge(land, other);
    if (length < least && canGo && this.clear(land, other)) return true;
    return this.willMeet(other, land, FLAT) && this.edits.merge(other, land);
  }

  /** Removes a node of land, into the neighbour named or into any that will do. */
  private clear(land: number, into: number): boolean {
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
    if (particles.isWet(wet) && particles.kinds[other] === Kind.Bank) {
      // A bank that stands well above the water gets a shoreline, in the middle half of the edge, and no water.
      const toLevel = particles.get(wet, State.Depth) / (particles.own(other, Own.Bed) - particles.own(wet, Own.Bed));
      if (toLevel > 0 && toLevel < 3 / 4) return this.edits.split(wet, other, Math.max(1 / 4, toLevel), true) !== NONE;
    }
    const [x, y] = [(particles.x(a) + particles.x(b)) / 2, (particles.y(a) + particles.y(b)) / 2];
    const isCrowded = (apex: number): boolean =>
      apex !== NONE &&
      particles.kinds[apex] !== Kind.Land &&
      Math.hypot(particles.x(apex) - x, particles.y(apex) - y) < this.rules.merge * particles.size(apex);
    if (isCrowded(particles.stars.leftOf(a, b)) || isCrowded(particles.stars.leftOf(b, a))) return false;
    return this.edits.split(a, b, 0.5) !== NONE;
  }

  private mendTriangles(a: number): boolean {
    const { particles } = this;
    const { stars, kinds } = particles;
    for (let slot = 0; stars.dimension === 2 && slot < stars.cellsAt(a); slot++) {
      const b = stars.at(a, slot);
      const c = stars.at(a, slot + 1);
      const ab = particles.distance(a, b);
      const bc = particles.distance(b, c);
      const ca = particles.distance(c, a);
      const base = Math.max(ab, bc, ca);
      const height = Math.min(particles.twiceArea(a, b, c), this.twiceAreaAhead(a, b, c)) / (base * particles.size(a));
      if (height >= FLAT) continue;
      const [from, to, apex] = base === ab ? [a, b, c] : base === bc ? [b, c, a] : [c, a, b];
      if (this.improve(from, to)) return true;
      const land = [apex, from, to].find((node) => kinds[node] === Kind.Land && particles.holds[node] === Hold.Free);
      if (land === undefined ? this.flatten(from, to, apex) : this.clear(land, land === apex ? from : apex))
        return true;
    }
    return false;
  }

  /** Draws a corner into the edge that it is about to cross. */
  private flatten(from: number, to: number, apex: number): boolean {
    const { particles, edits } = this;
    const base = { ax: particles.x(from), ay: particles.y(from), bx: particles.x(to), by: particles.y(to) };
    const share = nearestFraction(base, particles.x(apex), particles.y(apex));
    const [nearer, farther] = share < 0.5 ? [from, to] : [to, from];
    const isNearEnd =
      Math.min(share, 1 - share) * particles.distance(from, to) < this.rules.merge * particles.size(apex);
    if (!isNearEnd && !particles.stars.isOnRim[apex]) {
      const foot = edits.split(from, to, share);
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
    return this.particles.x(node) + STEPS_AHEAD * this.particles.get(node, State.ShiftX);
  }

  private yAhead(node: number): number {
    return this.particles.y(node) + STEPS_AHEAD * this.particles.get(node, State.ShiftY);
  }

  private twiceAreaAhead(a: number, b: number, c: number): number {
    return leftOf(this.xAhead(a), this.yAhead(a), this.xAhead(b), this.yAhead(b), this.xAhead(c), this.yAhead(c));
  }

  /** Whether two nodes are, or will soon be, less than this many sizes apart along the line between them. */
  private willMeet(a: number, b: number, gap: number): boolean {
    const { particles } = this;
    const length = particles.distance(a, b);
    const alongX = (this.xAhead(b) - this.xAhead(a)) * (particles.x(b) - particles.x(a));
    const alongY = (this.yAhead(b) - this.yAhead(a)) * (particles.y(b) - particles.y(a));
    return Math.min(length, (alongX + alongY) / length) < gap * particles.size(a);
  }
}
