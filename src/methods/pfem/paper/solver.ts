/**
 * The algorithm of Birknes and Pedersen (2006) as published, their equations (6) to (10):
 *
 *   1. M u' = M u + Δt ∫ N (−g ∇η + κ ∇²u)        on the old mesh
 *   2. x' = x + Δt u'
 *   3. merge, triangulate, and find the shoreline by the alpha shape
 *   4. M η' = M η + Δt ∫ N (u'·∇b − h ∇·u' + κ ∇²η)   on the new mesh, with h = 0 on the shoreline
 *
 * It adds only what the paper has no case for: friction and other forces, and a shoreline that runs into a wall.
 */

import type { Cloud } from "../../../cloud/cloud.js";
import type { Point } from "../../../cloud/geometry/polygon.js";
import { mergeParticles } from "../../../cloud/topology/merge.js";
import { State } from "../../../kernels/assembly/pfem/layout.js";
import type { Field, Problem } from "../../../problem/problem.js";
import { PointSources } from "../../../problem/sources/point-sources.js";
import { depthScale, type Water } from "../../../problem/water.js";
import type { Archive } from "../../../solver/archive.js";
import type { SolverSetup } from "../../../solver/method.js";
import type { Solver, StepLimit } from "../../../solver/solver.js";
import type { Bathymetry } from "../bathymetry.js";
import { type BoundaryConstraint, constrainedVelocity, isStationary, persistConstraints } from "../constraints.js";
import type { PfemOptions } from "../options.js";
import { createParticleMesh } from "../particle-mesh.js";
import { combine, Elements } from "./elements.js";
import { outlineWater } from "./outline.js";
import { cflRate } from "./stability.js";
import { refuseThinWalls, wallPassed } from "./walls.js";

/** The middle of the paper's values. */
const ALPHA = 2.5;

/** κ over wave speed times spacing: the paper's 0.001 at its spacing of 0.02. */
const DIFFUSION = 0.05;

export class PaperSolver implements Solver {
  geometryVersion = 1;
  readonly inflow = 0;
  readonly threads = 1;
  /** About as in the paper's runs. Its error grows with the step. */
  readonly defaultCfl = 0.5;
  water!: Water;
  private points: Point[];
  private constraints: (BoundaryConstraint | undefined)[];
  private values: Record<"u" | "v" | "surface", Float64Array>;
  private bed!: Float64Array;
  private elements!: Elements;
  private shore!: number[];
  private readonly problem: Problem;
  private readonly cloud: Cloud;
  private readonly bathymetry: Bathymetry;
  private readonly sources: PointSources | undefined;
  private readonly alpha: number;
  private readonly diffusion: number;
  private readonly mergeDistance: number;

  constructor(setup: SolverSetup, options: PfemOptions) {
    const { problem, cloud, start } = setup;
    const { particles, walls } = createParticleMesh({ ...setup, threads: 1 }, options);
    const nodes = [...particles.kinds.keys()].filter((node) => particles.touchesWater(node));
    const column = (word: State): Float64Array => Float64Array.from(nodes, (node) => particles.get(node, word));
    [this.problem, this.cloud, this.bathymetry] = [problem, cloud, particles.bathymetry];
    if (cloud.dimension === 1) nodes.sort((a, b) => particles.x(a) - particles.x(b));
    this.points = nodes.map((node) => [particles.x(node), particles.y(node)]);
    this.constraints = nodes.map((node) => walls.constraints.get(node));
    this.values = { u: column(State.U), v: column(State.V), surface: column(State.Surface) };
    this.sources = PointSources.of(problem, depthScale(problem, start));
    this.alpha = options.alpha ?? ALPHA;
    refuseThinWalls(cloud, this.alpha);
    const spacing = nodes.reduce((least, node) => Math.min(least, particles.spacingAt(node)), Infinity);
    this.diffusion = options.diffusion ?? DIFFUSION * spacing * Math.sqrt(problem.gravity * depthScale(problem, start));
    this.remesh();
    this.mergeDistance = options.merge * this.shortestEdge();
    this.publish();
  }

  stepLimit(): StepLimit {
    const { u, v, surface } = this.values;
    const { rate, node } = cflRate(this.elements, this.water, this.problem.gravity, this.diffusion);
    const [x, y] = this.points[node] ?? [0, 0];
    const site = {
      x: x + this.cloud.origin[0],
      y: y + this.cloud.origin[1],
      depth: surface[node] - this.bed[node],
      speed: Math.hypot(u[node], v[node]),
    };
    return { step: 1 / rate, node, site };
  }

  advance(time: number, step: number): void {
    if (this.sources) this.applySources(this.sources, time, step);
    this.accelerate(time + step, step);
    this.move(step);
    if (this.shortestEdge() < this.mergeDistance) this.merge();
    this.remesh();
    this.solveContinuity(step);
    this.publish();
    this.geometryVersion++;
  }

  persist(archive: Archive): void {
    const [x, y] = [0, 1].map((axis) =>
      archive.swap(
        "xy"[axis],
        Float64Array.from(this.points, (point) => point[axis]),
      ),
    );
    const [u, v, surface] = (["u", "v", "surface"] as const).map((name) => archive.swap(name, this.values[name]));
    const held = this.constraints.flatMap((constraint, node): [number, BoundaryConstraint][] =>
      constraint ? [[node, constraint]] : [],
    );
    const constraints = new Map(persistConstraints(archive, held, this.problem));
    [this.geometryVersion] = archive.numbers("moves", this.geometryVersion);
    if (!archive.isRestoring) return;
    this.points = Array.from(x, (_, node) => [x[node], y[node]]);
    this.constraints = this.points.map((_, node) => constraints.get(node));
    this.values = { u, v, surface };
    this.remesh();
    this.publish();
  }

  dispose(): void {}

  private applySources(sources: PointSources, time: number, step: number): void {
    const { mesh, depth, u, v } = this.water;
    sources.during(time, step);
    depth.forEach((own, node) => {
      sources.apply(mesh.x[node], mesh.y[node], own, u[node], v[node]);
      [u[node], v[node]] = [sources.u, sources.v];
    });
  }

  private accelerate(end: number, step: number): void {
    const { elements, constraints } = this;
    const { u, v, surface } = this.values;
    const forces = [u, v].map((component, axis) => {
      const sums = new Float64Array(u.length);
      elements.addProduct(
        sums,
        -step * this.problem.gravity,
        undefined,
        elements.derivative(axis === 0 ? elements.byX : elements.byY, surface),
      );
      elements.addDiffusion(sums, step * this.diffusion, component);
      return sums;
    });
    const changes = [u, v].map(() => new Float64Array(u.length));
    const onWalls = [...constraints.entries()].filter(
      (entry): entry is [number, BoundaryConstraint] => entry[1] !== undefined,
    );
    for (const [node, constraint] of onWalls) {
      const [newU, newV] = constrainedVelocity(constraint, end, u[node], v[node]);
      [changes[0][node], changes[1][node]] = [newU - u[node], newV - v[node]];
    }
    elements.solve(changes, forces, ([alongX, alongY]) => {
      for (const [node, constraint] of onWalls)
        [alongX[node], alongY[node]] = constrainedVelocity(
          { ...constraint, piston: undefined },
          end,
          alongX[node],
          alongY[node],
        );
    });
    combine(u, 1, 1, changes[0]);
    combine(v, 1, 1, changes[1]);
    if (this.bathymetry.drag) this.applyFriction(this.bathymetry.drag, end, step);
  }

  /** Backward Euler, with the mean depth of a particle's cells, since that on the shoreline is 0. */
  private applyFriction(drag: Field, end: number, step: number): void {
    const { u, v } = this.values;
    const volumes = new Float64Array(u.length);
    this.elements.addProduct(volumes, 1, this.depths());
    this.points.forEach(([x, y], node) => {
      const stiffness =
        (step * drag(x, y) * Math.hypot(u[node], v[node])) /
        (volumes[node] / this.elements.area[node]) ** (this.problem.chezy ? 1 : 4 / 3);
      const kept = stiffness >= 0 ? 2 / (1 + Math.sqrt(1 + 4 * stiffness)) : 0;
      const constraint = this.constraints[node];
      [u[node], v[node]] = constraint
        ? constrainedVelocity(constraint, end, kept * u[node], kept * v[node])
        : [kept * u[node], kept * v[node]];
    });
  }

  private move(step: number): void {
    const { u, v } = this.values;
    this.points = this.points.map(([x, y], node) => {
      const constraint = this.constraints[node];
      return constraint && isStationary(constraint) ? [x, y] : [x + step * u[node], y + step * v[node]];
    });
    for (const node of this.shore) {
      const stop = wallPassed(this.problem, this.points[node], step * Math.hypot(u[node], v[node]));
      if (stop) [this.points[node], this.constraints[node]] = stop;
    }
  }

  private shortestEdge(): number {
    const { points } = this;
    const { cells, corners } = this.elements;
    const squared = cells.reduce((least, node, k) => {
      const next = points[cells[k - (k % corners) + ((k + 1) % corners)]];
      return Math.min(least, (next[0] - points[node][0]) ** 2 + (next[1] - points[node][1]) ** 2);
    }, Infinity);
    return Math.sqrt(squared);
  }

  private merge(): void {
    const anchors = this.constraints.map((constraint) => (constraint ? 1 + Number(constraint.isPinned) : 0));
    const { points, fields, members } = mergeParticles(this.points, {
      distance: this.mergeDistance,
      fields: this.values,
      anchors,
    });
    this.points = points;
    this.values = { u: fields.u, v: fields.v, surface: fields.surface };
    this.constraints = members.map(([first]) => this.constraints[first]);
  }

  private remesh(): void {
    const { cells, shore } = outlineWater(this.cloud, this.points, this.constraints, this.alpha);
    this.elements = new Elements(this.cloud.dimension, this.points, cells);
    this.shore = shore;
    this.bed = Float64Array.from(this.points, ([x, y]) => this.bathymetry.bed(x, y));
  }

  private solveContinuity(step: number): void {
    const { elements, bed, shore } = this;
    const { byX, byY } = elements;
    const { u, v, surface } = this.values;
    const divergence = elements.derivative(byX, u);
    combine(divergence, 1, 1, elements.derivative(byY, v));
    const [sums, change] = [new Float64Array(u.length), new Float64Array(u.length)];
    elements.addProduct(sums, step, u, elements.derivative(byX, bed));
    elements.addProduct(sums, step, v, elements.derivative(byY, bed));
    elements.addProduct(
      sums,
      -step,
      surface.map((level, node) => level - bed[node]),
      divergence,
    );
    elements.addDiffusion(sums, step * this.diffusion, surface);
    for (const node of shore) change[node] = bed[node] - surface[node];
    elements.solve([change], [sums], ([values]) => {
      for (const node of shore) values[node] = 0;
    });
    combine(surface, 1, 1, change);
    for (const node of shore) surface[node] = bed[node];
  }

  /** Where the surface has sunk below the bed there is no water. The surface itself is left as it is. */
  private depths(): Float64Array {
    return this.values.surface.map((level, node) => Math.max(0, level - this.bed[node]));
  }

  private publish(): void {
    const { points, values, cloud } = this;
    const { area, cells } = this.elements;
    const [x, y] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis] + cloud.origin[axis]));
    const mesh = { dimension: cloud.dimension, count: points.length, x, y, area, cells };
    const onShoreline = new Uint8Array(points.length);
    for (const node of this.shore) onShoreline[node] = 1;
    this.water = { mesh, onShoreline, bed: this.bed, depth: this.depths(), u: values.u, v: values.v };
  }
}
