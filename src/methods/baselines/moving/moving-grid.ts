/** A baseline in 1D whose grid follows the shoreline, at one end or at both. */

import type { Forces } from "../../../problem/forces.js";
import type { Water } from "../../../problem/water.js";
import type { Archive } from "../../../solver/archive.js";
import type { Maxima, SolverSetup, WaterPatches } from "../../../solver/solver.js";
import { Baseline } from "../shared/baseline.js";
import { Line } from "./wet-grid.js";
import { type LineLayout, layLine } from "./wet-interval.js";

export abstract class MovingBaseline extends Baseline {
  readonly patches: WaterPatches;
  protected line: Line;
  /** At the west end and the east, 1 if the last face is the end itself, where the surface has no slope to move it. */
  protected readonly heldFaces: readonly number[];
  private readonly peaks: Maxima;

  constructor(
    setup: SolverSetup,
    protected readonly spacing: number,
    layout: LineLayout,
  ) {
    const line = layLine(setup, spacing, layout);
    super(setup, line.water, 1, [spacing]);
    this.line = line;
    this.heldFaces = line.isShore.map((isShore) => (isShore && layout.shoreGap > 0 ? 0 : 1));
    const { count, x } = setup.cloud;
    this.peaks = { depth: new Float64Array(count), speed: new Float64Array(count) };
    line.raise(this.peaks, x, setup.start.bed, setup.wetDepth);
    this.patches = {
      around: (node) => this.line.between(x[Math.max(0, node - 1)], x[Math.min(count - 1, node + 1)]),
      atShore: (wetDepth, above, box) => this.line.atShore(wetDepth, above, box),
    };
  }

  /** Moves the grid and the water on it. The faces of open ends have their velocities already. */
  protected abstract move(step: number): void;
  /** The speed of the water past the grid in a cell, as far as it bounds the step. */
  protected abstract slip(node: number): number;

  get water(): Water {
    return this.line.water;
  }

  maxima(): Maxima {
    return this.peaks;
  }

  override persist(archive: Archive): void {
    super.persist(archive);
    const [cells] = archive.numbers("cells", this.line.cells);
    if (cells !== this.line.cells) this.line = new Line(cells, this.line.isShore);
    const { faces, velocity, x, bed, depth, u } = this.line;
    archive.fill({ faces, velocity, x, bed, depth, u, deepest: this.peaks.depth, fastest: this.peaks.speed });
    if (archive.isRestoring) this.line.complete();
  }

  /** The slope of the surface at a face. */
  protected tilt(f: number): number {
    const { line } = this;
    return (line.surface(f + 1) - line.surface(f)) / (line.x[f + 1] - line.x[f]);
  }

  /** A bed from a file has no values beyond the domain. */
  protected bedAt(x: number): number {
    const { bounds } = this.problem.domain;
    return this.problem.bed(x > bounds[0] ? Math.min(x, bounds[2]) : bounds[0], 0);
  }

  /** For a scheme with no velocity of its own at a shoreline: that of the two faces before it, carried on. */
  protected extendToShores(): void {
    const { cells, isShore, x, faces, u, velocity } = this.line;
    for (let end = 0; end < 2; end++) {
      if (!isShore[end]) continue;
      const near = end ? cells - this.heldFaces[1] : this.heldFaces[0];
      const far = end ? near - 1 : near + 1;
      const node = end * (cells + 1);
      const slope = (velocity[near] - velocity[far]) / (faces[near] - faces[far]);
      u[node] = velocity[near] + slope * (x[node] - faces[near]);
      if (this.heldFaces[end] > 0) velocity[end * cells] = u[node];
    }
  }

  protected push(forces: Forces): void {
    const { cells, faces, depth, velocity } = this.line;
    for (let f = this.heldFaces[0]; f <= cells - this.heldFaces[1]; f++) {
      forces.push(faces[f], 0, (depth[f] + depth[f + 1]) / 2, velocity[f], 0);
      velocity[f] = forces.u;
    }
  }

  protected kick(span: number): void {
    const { cells, faces, depth, velocity } = this.line;
    for (let f = this.heldFaces[0]; f <= cells - this.heldFaces[1]; f++) {
      const gain = -span * this.g * this.tilt(f);
      velocity[f] = this.sources.accelerate(faces[f], (depth[f] + depth[f + 1]) / 2, velocity[f], gain, span);
    }
  }

  protected drift(step: number, time: number): void {
    for (const { outward, velocity } of this.sides) this.line.velocity[outward < 0 ? 0 : this.line.cells] = velocity[0];
    this.move(step);
    const { x, cells, isShore } = this.line;
    const [west, , east] = this.problem.domain.bounds;
    const isPastWest = isShore[0] && x[0] < west;
    if (!isPastWest && !(isShore[1] && x[cells + 1] > east)) return;
    const cause = `the shoreline has reached the end of the domain, where ${this.setup.options.name} cannot follow it`;
    this.fail(time, isPastWest ? west : east, `${cause}. Extend domain.interval, or use staggered`);
  }

  protected show(): void {
    const { line, setup } = this;
    for (const { outward, lateGain } of this.sides) line.velocity[outward < 0 ? 0 : line.cells] += lateGain[0];
    line.complete();
    line.raise(this.peaks, setup.cloud.x, setup.start.bed, setup.wetDepth);
    this.geometryVersion++;
  }

  /** Nodes that have crossed, or a depth below zero, give NaN. */
  protected measureWaves(): void {
    const { line, g } = this;
    const { cells, x, depth, first } = line;
    for (let i = 1; i <= cells; i++) {
      const isInOrder = x[i - 1] < x[i] && x[i] < x[i + 1] && line.width(i) > 0;
      this.limitBy(isInOrder ? (this.slip(i) + Math.sqrt(g * depth[i])) / line.width(i) : Number.NaN, i - first);
    }
  }
}
