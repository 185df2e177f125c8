/** The nodes of an adapting cloud, under numbers that last, with their mesh and the water that they carry. */

import type { Cloud } from "../cloud/cloud.js";
import { leftOf } from "../cloud/geometry/polygon.js";
import { naturalNeighbours } from "../cloud/topology/mesh.js";
import { Stars, strideFor } from "../cloud/topology/stars.js";
import { InputError } from "../errors.js";
import type { Problem } from "../problem/problem.js";
import type { Water } from "../problem/water.js";
import type { Archive } from "../solver/archive.js";

/** Water is taken for a film as its surface varies by between these multiples of its depth. */
const FILM_SPAN = [0.5, 1.5];

/** A new node takes its sources' velocity up to this many times their depth. */
const MAX_DEEPENING = 1.5;

export class Nodes {
  readonly stars: Stars;
  /** In local coordinates. The nodes of the starting cloud come first, and never move or go. */
  readonly x: number[];
  readonly y: number[];
  readonly bed: number[];
  readonly depth: number[];
  readonly u: number[];
  readonly v: number[];
  /** The nearest node of the starting cloud. */
  readonly homes: number[];
  /** The level at which a node was inserted: 0 in the starting cloud, and −1 once it is removed. */
  readonly levels: number[];
  /** For a node on the boundary, the name of the side from it to the next. */
  readonly sides = new Map<number, string>();
  private readonly vacant: number[] = [];

  constructor(
    readonly base: Cloud,
    start: Water,
    private readonly problem: Problem,
    private readonly maxNodes = Infinity,
  ) {
    const stride = strideFor(base, naturalNeighbours(base));
    this.stars = new Stars(
      base.dimension,
      stride,
      new Uint32Array(base.count * stride),
      new Uint8Array(base.count),
      new Uint8Array(base.count),
    );
    this.stars.adopt(base);
    [this.x, this.y] = [0, 1].map((axis) => Array.from(base.x, (_, node) => base.local[2 * node + axis]));
    [this.bed, this.depth, this.u, this.v] = [start.bed, start.depth, start.u, start.v].map((values) =>
      Array.from(values),
    );
    this.homes = [...base.x.keys()];
    this.levels = this.homes.map(() => 0);
    // The faces that leave each node come first.
    for (const { node, name } of base.boundary.faces) if (!this.sides.has(node)) this.sides.set(node, name);
  }

  add(level: number): number {
    const node = this.vacant.pop() ?? this.levels.length;
    if (node >= this.maxNodes) {
      throw new InputError(
        `adapt: the cloud has grown to ${node.toLocaleString("en-US")} nodes, which is all that fit; take fewer levels or a higher tolerance`,
      );
    }
    this.stars.reserve(node + 1);
    this.levels[node] = level;
    return node;
  }

  remove(node: number): void {
    this.levels[node] = -1;
    this.sides.delete(node);
    this.vacant.push(node);
  }

  persist(archive: Archive): void {
    const { x, y, bed, depth, u, v, homes, levels, vacant, sides, stars } = this;
    const { boundaryNames } = this.base.domain;
    const [rim, names] = [[...sides.keys()], [...sides.values()].map((name) => boundaryNames.indexOf(name))];
    archive.refill({ x, y, bed, depth, u, v, homes, levels, vacant, rim, names });
    sides.clear();
    for (const [k, node] of rim.entries()) sides.set(node, boundaryNames[names[k]]);
    stars.reserve(levels.length);
    archive.fill(stars.arraysUpTo(levels.length));
  }

  distance(node: number, x: number, y: number): number {
    return Math.sqrt((this.x[node] - x) ** 2 + (this.y[node] - y) ** 2);
  }

  twiceArea(a: number, b: number, c: number): number {
    return leftOf(this.x[a], this.y[a], this.x[b], this.y[b], this.x[c], this.y[c]);
  }

  /**
   * Puts a node at a weighted mean of others, on the source terrain. Where their surface is level it continues that,
   * so a lake stays a lake; where it varies by more than their depth, as a film's does, it takes their mean depth.
   */
  place(node: number, sources: readonly number[], weights: readonly number[]): void {
    const { bed, depth } = this;
    let [x, y, wet, level, mean, east, north, deepest] = [0, 0, 0, 0, 0, 0, 0, 0];
    sources.forEach((source, k) => {
      const held = weights[k] * depth[source];
      x += weights[k] * this.x[source];
      y += weights[k] * this.y[source];
      if (!(held > 0)) return;
      wet += weights[k];
      level += weights[k] * (bed[source] + depth[source]);
      mean += held;
      east += held * this.u[source];
      north += held * this.v[source];
      deepest = Math.max(deepest, depth[source]);
    });
    const { origin } = this.base;
    [this.x[node], this.y[node], bed[node]] = [x, y, this.problem.bed(x + origin[0], y + origin[1])];
    const homes = sources.map((source) => this.homes[source]);
    this.homes[node] = homes.reduce((a, b) => (this.distance(b, x, y) < this.distance(a, x, y) ? b : a));
    // A hollow that the coarser cloud had not seen still holds its initial water, up to where that could have run off.
    const spill = Math.min(...sources.map((source) => bed[source] + depth[source]));
    const unseen = Math.max(0, Math.min(spill, this.problem.initial.surface(x + origin[0], y + origin[1])) - bed[node]);
    if (wet === 0) {
      [depth[node], this.u[node], this.v[node]] = [unseen, 0, 0];
      return;
    }
    level /= wet;
    const offLevel = (source: number): number =>
      depth[source] > 0 ? Math.abs(bed[source] + depth[source] - level) : level - bed[source];
    const span = Math.max(0, ...sources.map(offLevel));
    const isAboveAll = sources.every((source) => depth[source] === 0 || bed[source] + depth[source] <= bed[node]);
    const filmWeight = isAboveAll
      ? 0
      : Math.min(1, Math.max(0, (span / deepest - FILM_SPAN[0]) / (FILM_SPAN[1] - FILM_SPAN[0])));
    const underLevel = Math.min(Math.max(0, level - bed[node]), mean + deepest ** 2 / span + deepest);
    depth[node] = Math.max(unseen, underLevel + filmWeight * (mean - underLevel));
    // A far deeper hollow carries the same discharge, not the same speed.
    const carrying = Math.max(mean, (depth[node] * mean) / (MAX_DEEPENING * deepest));
    [this.u[node], this.v[node]] = [east / carrying, north / carrying];
  }
}
