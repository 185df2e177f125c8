/** Merging of particles that have come too close. */
import { InputError, requireKnownKeys } from "../../errors.js";
import type { Point } from "../geometry/polygon.js";
import { indexPoints } from "../search/point-index.js";

export interface MergeOptions {
  /** No two of the resulting particles are closer than this. */
  readonly distance: number;
  /** They add up, and weigh the means. Each is 1 if absent, which gives plain averages. */
  readonly volumes?: ArrayLike<number>;
  /** Values to average, such as the velocity. */
  readonly fields?: Readonly<Record<string, ArrayLike<number>>>;
  /** A particle whose anchor is above 0, as on a wall, keeps its place. The highest wins, and then the first. */
  readonly anchors?: ArrayLike<number>;
}

export interface MergedParticles {
  readonly points: Point[];
  readonly volumes: Float64Array;
  readonly fields: Record<string, Float64Array>;
  /** For each resulting particle, the ones that it was made of. An anchor that gave it its place comes first. */
  readonly members: number[][];
}

/** The points' numbers, grouped where they coincide. It also refuses what is not a point. */
export function foldDuplicates(points: readonly Point[]): number[][] {
  const bad = points.findIndex((point) => !(Number.isFinite(point?.[0]) && Number.isFinite(point[1])));
  if (bad >= 0) throw new InputError(`point ${bad} must be [x, y] with finite numbers, but is ${points[bad]}`);
  const groups: number[][] = [];
  const byX = new Map<number, Map<number, number[]>>();
  points.forEach(([x, y], node) => {
    const byY = byX.get(x) ?? new Map<number, number[]>();
    const group = byY.get(y) ?? [];
    if (group.push(node) === 1) groups.push(group);
    byX.set(x, byY.set(y, group));
  });
  return groups;
}

/** Merges the closest pairs until none is left. The sum of the volumes is kept, and that of volume times each field. */
export function mergeParticles(points: readonly Point[], options: MergeOptions): MergedParticles {
  if (!options) throw new InputError("merging needs a distance");
  requireKnownKeys(options, ["distance", "volumes", "fields", "anchors"]);
  const { distance, volumes = points.map(() => 1), fields = {}, anchors = points.map(() => 0) } = options;
  if (!(distance >= 0)) throw new InputError(`distance must be 0 or more, but is ${distance}`);
  for (const [name, { length }] of Object.entries({ ...fields, volumes, anchors })) {
    if (length !== points.length) throw new InputError(`${name} has ${length} values for ${points.length} points`);
  }
  const negative = Array.from(volumes).findIndex((volume) => !(volume >= 0));
  if (negative >= 0) throw new InputError(`volume ${negative} must be 0 or more, but is ${volumes[negative]}`);

  const volumeOf = (group: readonly number[]): number => group.reduce((sum, node) => sum + volumes[node], 0);
  const meanOf = (group: readonly number[], value: (node: number) => number): number => {
    const [whole, base] = [volumeOf(group), value(group[0])];
    return group.reduce(
      (mean, node) => mean + (value(node) - base) * (whole > 0 ? volumes[node] / whole : 1 / group.length),
      base,
    );
  };
  const ordered = (group: number[]): number[] => group.sort((a, b) => anchors[b] - anchors[a] || a - b);
  const placeOf = (group: readonly number[]): Point =>
    anchors[group[0]] > 0
      ? points[group[0]]
      : [meanOf(group, (node) => points[node][0]), meanOf(group, (node) => points[node][1])];

  let members = foldDuplicates(points).map(ordered);
  for (;;) {
    const places = members.map(placeOf);
    const pairs = closestPairs(places, distance);
    if (pairs.length === 0) {
      const averaged = Object.entries(fields).map(([name, values]) => [
        name,
        Float64Array.from(members, (group) => meanOf(group, (node) => values[node])),
      ]);
      return {
        points: places,
        volumes: Float64Array.from(members, volumeOf),
        fields: Object.fromEntries(averaged),
        members,
      };
    }
    for (const [a, b] of pairs) [members[a], members[b]] = [ordered(members[a].concat(members[b])), []];
    members = members.filter((group) => group.length > 0);
  }
}

/** Pairs of nearest neighbours within a distance, the closest first, with no point in two. */
function closestPairs(points: readonly Point[], distance: number): [number, number][] {
  if (points.length < 2) return [];
  const index = indexPoints(points.flat());
  const candidates = points.flatMap(([x, y], a) =>
    index
      .neighbors(x, y, 1, distance, (b) => b !== a)
      .map((b) => ({ a, b, gap: Math.hypot(points[b][0] - x, points[b][1] - y) })),
  );
  const isTaken = new Uint8Array(points.length);
  const pairs: [number, number][] = [];
  for (const { a, b, gap } of candidates.sort((one, other) => one.gap - other.gap)) {
    if (gap >= distance || isTaken[a] || isTaken[b]) continue;
    isTaken[a] = isTaken[b] = 1;
    pairs.push([Math.min(a, b), Math.max(a, b)]);
  }
  return pairs;
}
