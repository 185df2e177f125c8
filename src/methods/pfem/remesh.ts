/** Mends the mesh around the particles whose neighbours have moved against them. Elsewhere it is left as it is. */
import { passesAlpha } from "../../cloud/alpha-shape.js";
import { leftOf, nearestFraction } from "../../cloud/polygon.js";
import { NONE } from "../../cloud/stars.js";
import { Alarm, Kind, Own, STRAIN_BETWEEN_LOOKS, State } from "../../kernels/assembly/pfem/layout.js";
import type { Edits } from "./edits.js";
import { Hold, type Particles } from "./particles.js";

export interface RemeshRules {
  /** In sizes: the radius of the alpha test, and the lengths between which an edge is left alone. */
  readonly alpha: number;
  readonly merge: number;
  readonly insert: number;
  /** The depth (m) below which water has vanished. */
  readonly dryDepth: number;
}

/** Land makes way at this many sizes from the shoreline, and is filled in when its edges pass twice that and a bit. */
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

/** A bank is flooded when the water beside it stands above it by this share of its own depth. */
const FLOODED = 0.1;

/** Edits around one particle in one step. What is left waits for the next. */
const MOST_EDITS = 6;

export class Remesher {
  constructor(
    private readonly particles: Particles,
    private readonly edits: Edits,
    readonly rules: RemeshRules,
  ) {}

  answerAlarms(): void {
    const { particles } = this;
    const { Alarms } = particles.arrays;
    for (let node = 0, { count } = particles; node < count; node++) {
      if (Alarms[node] === Alarm.None) continue;
      if (particles.kinds[node] === Kind.Bank) this.flood(node);
      if (Alarms[node] === Alarm.Tangled || particles.own(node, Own.Strain) > STRAIN_BETWEEN_LOOKS) this.inspect(node);
      Alarms[node] = Alarm.None;
    }
  }

  inspect(node: number): void {
    const { particles } = this;
    particles.setOwn(node, Own.Strain, 0);
    for (let turn = 0; turn < MOST_EDITS && particles.kinds[node] !== Kind.Removed; turn++) {
      if (!(this.dryOut(node) || this.mendEdges(node) || this.mendTriangles(node))) return;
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

  private flood(bank: number): void {
    const { particles } = this;
    let [volume, area, level, u, v] = [0, 0, 0, 0, 0];
    for (const other of particles.stars.around(bank)) {
      if (!particles.isWet(other)) continue;
      const weight = particles.own(other, Own.Volume);
      volume += weight;
      area += particles.own(other, Own.Area);
      level += weight * particles.get(other, State.Surface);
      u += weight * particles.get(other, State.U);
      v += weight * particles.get(other, State.V);
    }
    const depth = Math.min(level / volume - particles.own(bank, Own.Bed), volume / area);
    if (depth > Math.max(2 * this.rules.dryDepth, (FLOODED * volume) / area)) {
      this.edits.wet(bank, depth / 2, depth, u / volume, v / volume);
    }
  }

  /** Land appears only where the depth has vanished, and there at the shoreline or in a cell that fails the alpha test. */
  private dryOut(node: number): boolean {
    const { particles } = this;
    const { stars } = particles;
    if (!particles.isWet(node) || !this.hasVanished(node) || particles.fed.has(node)) return false;
    for (let slot = 0; slot < stars.cellsAt(node); slot++) {
      const [b, c] = [stars.at(node, slot), stars.at(node, slot + stars.dimension - 1)];
      if (!particles.isWet(b) || !particles.isWet(c) || !this.isWithinAlpha(node, b, c)) return this.edits.dry(node);
    }
    return false;
  }

  private hasVanished(node: number): boolean {
    return this.particles.get(node, State.Depth) < this.rules.dryDepth;
  }

  private isWithinAlpha(a: number, b: number, c: number): boolean {
    const { particles } = this;
    const radius = this.rules.alpha * particles.size(a);
    if (b === c) return particles.distance(a, b) <= 2 * radius;
    return passesAlpha(
      particles.x(a),
      particles.y(a),
      particles.x(b),
      particles.y(b),
      particles.x(c),
      particles.y(c),
      radius,
    );
  }

  private mendEdges(a: number): boolean {
    const { particles, edits, rules } = this;
    const { stars, kinds, holds } = particles;
    for (let slot = 0; slot < stars.degrees[a]; slot++) {
      const b = stars.at(a, slot);
      const length = (2 * particles.distance(a, b)) / (particles.size(a) + particles.size(b));
      const land = kinds[b] === Kind.Land ? b : kinds[a] === Kind.Land ? a : NONE;
      if (land !== NONE) {
        const canGo = holds[land] === Hold.Free || stars.isRimEdge(a, b);
        if (
          length < (kinds[a] === kinds[b] ? rules.merge : LAND_NEAREST) &&
          canGo &&
          this.clear(land, land === a ? b : a)
        )
          return true;
        if (this.willMeet(a, b, FLAT) && edits.merge(a, b)) return true;
      } else if (
        length < (particles.isWet(a) === particles.isWet(b) ? rules.merge : NEAREST_SHORE) ||
        (stars.dimension === 1 && this.willMeet(a, b, 0))
      ) {
        if (edits.merge(a, b)) return true;
      }
      if (this.improve(a, b)) return true;
      if (length > (land === NONE ? rules.insert : LAND_LONGEST) && this.refine(a, b)) return true;
    }
    return false;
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
    const isFilm = (particles.isWet(a) || particles.isWet(b)) && this.hasVanished(a) && this.hasVanished(b);
    if (isFilm) return false;
    const [wet, other] = particles.isWet(a) ? [a, b] : [b, a];
    if (particles.isWet(wet) && particles.kinds[other] === Kind.Bank) {
      // Water must not be put up a bank that stands above it: the shoreline is.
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
      if (foot !== NONE) return edits.merge(apex, foot) || true;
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
    return mayJoin && !hasLand && this.isWithinAlpha(a, right, left) && this.isWithinAlpha(b, left, right);
  }

  private cotangent(apex: number, a: number, b: number): number {
    const { particles } = this;
    const x = particles.x(apex);
    const y = particles.y(apex);
    const dot = (particles.x(a) - x) * (particles.x(b) - x) + (particles.y(a) - y) * (particles.y(b) - y);
    return dot / particles.twiceArea(apex, a, b);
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
