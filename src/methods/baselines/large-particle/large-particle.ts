/**
 * The large-particle method of Kofanov, Liseikin and Rychkov (2015), in 1D: a first-order staggered scheme on a moving
 * grid x(ξ, t) with Jacobian J. The Eulerian stage (4) and the Lagrangian stage (5) are
 *
 *     ∂u/∂t + (g / J) ∂η/∂ξ = −C u,
 *     ∂(JH)/∂t + ∂(H U)/∂ξ = 0,    ∂(JHu)/∂t + ∂(H U u)/∂ξ = 0,    U = u − ∂x/∂t,
 *
 * with implicit friction C and donor-cell fluxes. J is a cell's width, which in 1D obeys their discrete geometric
 * conservation law exactly. Their (4) is printed without the 1 / J. Three departures:
 *
 * - The bed is a cell mean, and H ∂x/∂t is upwinded by itself, with H from the donor's surface to the bed under the
 *   face. With the donor's depth, as printed, a grid that moves is well-balanced on a flat bed only.
 * - Beside a dry node the pressure gradient is two-sided, and a face whose upwind node is dry is at rest. Their
 *   one-sided difference is zero behind a dam, which then never breaks.
 * - A flux limiter preserves positivity, since their CFL condition leaves out the grid's velocity.
 *
 * A cell that moves onto a vertical bank would lift its water with it, so the run stops there.
 */
import type { Problem } from "../../../problem/problem.js";
import { intervalOf } from "../../../problem/series.js";
import type { Water } from "../../../problem/water.js";
import type { Archive } from "../../../solver/archive.js";
import type { SolverSetup } from "../../../solver/method.js";
import type { Maxima, WaterPatches } from "../../../solver/solver.js";
import { Baseline } from "../shared/baseline.js";
import type { GridBoundary } from "../shared/boundary-conditions.js";
import { shorelinePatch, sliceWater } from "../shared/patches.js";
import { AdaptiveGrid, type Monitor } from "./adaptive-grid.js";
import { updateMaxima } from "./maxima.js";

export interface LargeParticleOptions extends Monitor {
  readonly grid: "moving" | "fixed" | "uniform";
  readonly dryDepth: number;
}

/** The first pass locates the initial shorelines on the uniform grid, and the others on the clustered one. */
const INITIAL_PASSES = 3;

const GRID_DESCRIPTIONS = {
  moving: "that cluster at the shoreline and move with it",
  fixed: "that cluster at the initial shoreline",
  uniform: "of equal width",
};

export class LargeParticle extends Baseline {
  readonly water: Water;
  readonly ownGrid: string;
  readonly patches: WaterPatches;
  private readonly grid: AdaptiveGrid;
  private readonly runningMaxima: Maxima;
  /** On the faces. */
  private readonly velocity: Float64Array;
  /** Eastwards in a step: the volume through each face, and the momentum past each node. */
  private readonly volumeFlux: Float64Array;
  private readonly momentumFlux: Float64Array;
  /** The grid at the start of a step, and each cell's J H Δξ. */
  private readonly before: Readonly<Record<"faces" | "bedToFace" | "bed" | "volume", Float64Array>>;

  constructor(
    setup: SolverSetup,
    spacing: number,
    private readonly options: LargeParticleOptions,
  ) {
    const { problem, cloud } = setup;
    const grid = new AdaptiveGrid(problem, spacing, options);
    let water = initialWaterOn(grid, problem);
    for (let pass = 0; options.grid !== "uniform" && pass < INITIAL_PASSES; pass++) {
      grid.track(water.depth, options.dryDepth, 0);
      grid.move(Infinity);
      water = initialWaterOn(grid, problem);
    }
    super(setup, water, 1);
    [this.grid, this.water] = [grid, water];
    const { x, count } = grid.mesh;
    this.ownGrid = `a staggered grid of ${(count - 1).toLocaleString("en-US")} cells ${GRID_DESCRIPTIONS[options.grid]}`;
    [this.velocity, this.volumeFlux, this.momentumFlux] = [0, 1, 2].map(() => new Float64Array(count + 1));
    this.before = { faces: grid.faces.slice(), bedToFace: grid.bedToFace.slice(), bed: x.slice(), volume: x.slice() };
    for (let f = 1; f < count; f++) {
      // Beside dry land, where the case need give no velocity, a face takes its wet node's.
      const isWet = water.depth[f - 1] > 0 && water.depth[f] > 0;
      this.velocity[f] = isWet ? problem.initial.u(grid.faces[f], 0) : water.u[f - 1] + water.u[f];
    }
    this.runningMaxima = { depth: new Float64Array(cloud.count), speed: new Float64Array(cloud.count) };
    updateMaxima(this.runningMaxima, water, setup);
    const intervalAt = (node: number): number => intervalOf(x, cloud.x[Math.max(0, Math.min(cloud.count - 1, node))]);
    this.patches = {
      around: (node) => sliceWater(water, intervalAt(node - 1), intervalAt(node + 1) + 1),
      atShore: (wetDepth, above, box) => shorelinePatch(water, wetDepth, above, box),
    };
  }

  maxima(): Maxima {
    return this.runningMaxima;
  }

  override persist(archive: Archive): void {
    super.persist(archive);
    this.grid.persist(archive.part("grid"));
    const { depth, u } = this.water;
    const { depth: maxDepth, speed: maxSpeed } = this.runningMaxima;
    archive.fill({ depth, u, velocity: this.velocity, maxDepth, maxSpeed });
  }

  protected applySplitSources(): void {
    const { velocity } = this;
    const { mesh, depth } = this.water;
    for (let f = 1; f < mesh.count; f++) {
      const h = (depth[f - 1] + depth[f]) / 2;
      if (h > 0) velocity[f] = this.sources.splitStep(this.grid.faces[f], 0, h, velocity[f], 0).u;
    }
  }

  /** The Eulerian stage. */
  protected accelerate(span: number): void {
    const { velocity, g } = this;
    const { mesh, bed, depth } = this.water;
    const { x } = mesh;
    const { dryDepth } = this.options;
    for (let f = 1; f < mesh.count; f++) {
      const slope = (bed[f] + depth[f] - (bed[f - 1] + depth[f - 1])) / (x[f] - x[f - 1]);
      const increment = -span * g * slope;
      const isDry = depth[velocity[f] + increment > 0 ? f - 1 : f] < dryDepth;
      const h = (depth[f - 1] + depth[f]) / 2;
      velocity[f] = isDry ? 0 : this.sources.withFriction(this.grid.faces[f], h, velocity[f], increment, span);
    }
  }

  /** The Lagrangian stage. */
  protected advect(step: number, time: number): void {
    const { grid, before, volumeFlux } = this;
    const { mesh, bed, depth } = this.water;
    before.faces.set(grid.faces);
    before.bedToFace.set(grid.bedToFace);
    before.bed.set(bed);
    for (let i = 0; i < mesh.count; i++) before.volume[i] = mesh.area[i] * depth[i];
    if (this.options.grid === "moving") grid.track(depth, this.options.dryDepth);
    const bank = grid.bankAtShoreline(depth, this.options.dryDepth);
    if (grid.move()) {
      this.geometryVersion++;
      if (bank !== undefined)
        this.fail(time, bank, "the moving grid would lift water onto a vertical bank. Set method.grid to fixed");
    }
    this.findVolumeFluxes(step);
    this.limitOutflow();
    this.netInflow.add(volumeFlux[0] - volumeFlux[mesh.count]);
    for (let i = 0; i < mesh.count; i++) {
      // Only round-off can be below zero.
      depth[i] = Math.max(0, before.volume[i] - (volumeFlux[i + 1] - volumeFlux[i])) / mesh.area[i];
    }
    this.advectMomentum();
  }

  private findVolumeFluxes(step: number): void {
    const { grid, before, velocity, volumeFlux } = this;
    const { mesh, depth } = this.water;
    const { count } = mesh;
    for (let f = 1; f < count; f++) {
      const displacement = grid.faces[f] - before.faces[f];
      // The water under the surface of the cell that the face moves into, with the sign of the displacement.
      const donor = displacement > 0 ? f : f - 1;
      const swept = displacement * (before.bed[donor] + depth[donor]) - (grid.bedToFace[f] - before.bedToFace[f]);
      volumeFlux[f] = step * velocity[f] * depth[velocity[f] > 0 ? f - 1 : f] - (swept * displacement > 0 ? swept : 0);
    }
    for (const boundary of this.openBoundaries) {
      const f = boundary.outward < 0 ? 0 : count;
      velocity[f] = boundary.velocity[0];
      volumeFlux[f] = step * boundary.depth[0] * boundary.velocity[0];
    }
  }

  /** The positivity-preserving flux limiter. Each face has one donor, so the order of the cells does not matter. */
  private limitOutflow(): void {
    const { volumeFlux } = this;
    const { volume } = this.before;
    for (let i = 0; i < volume.length; i++) {
      const outflow = Math.max(0, volumeFlux[i + 1]) + Math.max(0, -volumeFlux[i]);
      if (outflow <= volume[i]) continue;
      if (volumeFlux[i + 1] > 0) volumeFlux[i + 1] *= volume[i] / outflow;
      if (volumeFlux[i] < 0) volumeFlux[i] *= volume[i] / outflow;
    }
  }

  /** A face's control volume runs from node to node: it has half of each inner cell's water, and all of an end cell's. */
  private advectMomentum(): void {
    const { velocity, volumeFlux, momentumFlux } = this;
    const { mesh, depth } = this.water;
    const { volume } = this.before;
    const last = mesh.count - 1;
    for (let i = 0; i <= last; i++) {
      const flux = i === 0 ? volumeFlux[0] : i === last ? volumeFlux[i + 1] : (volumeFlux[i] + volumeFlux[i + 1]) / 2;
      momentumFlux[i] = flux * velocity[flux > 0 ? i : i + 1];
    }
    for (let f = 1; f <= last; f++) {
      const west = f === 1 ? 1 : 1 / 2;
      const east = f === last ? 1 : 1 / 2;
      const momentum =
        (west * volume[f - 1] + east * volume[f]) * velocity[f] - (momentumFlux[f] - momentumFlux[f - 1]);
      const isDry = Math.max(depth[f - 1], depth[f]) < this.options.dryDepth;
      velocity[f] = isDry ? 0 : momentum / (west * mesh.area[f - 1] * depth[f - 1] + east * mesh.area[f] * depth[f]);
    }
  }

  protected updateWater(): void {
    const { velocity, water } = this;
    const { mesh, depth, u } = water;
    for (const { outward, velocityIncrement } of this.openBoundaries) {
      velocity[outward < 0 ? 0 : mesh.count] += velocityIncrement[0];
    }
    for (let i = 0; i < mesh.count; i++)
      u[i] = depth[i] < this.options.dryDepth ? 0 : (velocity[i] + velocity[i + 1]) / 2;
    if (!this.openBoundaryAt(-1)) u[0] = 0;
    if (!this.openBoundaryAt(1)) u[mesh.count - 1] = 0;
    updateMaxima(this.runningMaxima, water, this.setup);
  }

  protected findCflRate(): void {
    const { velocity, g } = this;
    const { mesh, depth } = this.water;
    const last = mesh.count - 1;
    for (let i = 0; i <= last; i++) {
      const speed = Math.max(Math.abs(velocity[i]), Math.abs(velocity[i + 1])) + Math.sqrt(g * depth[i]);
      // With its mirror image, the half cell at a wall is a whole one.
      const isAtWall = (i === 0 || i === last) && !this.openBoundaryAt(i === 0 ? -1 : 1);
      this.includeCflRate(speed / (isAtWall ? 2 * mesh.area[i] : mesh.area[i]), i);
    }
  }

  protected boundaryCflLength({ outward }: GridBoundary): number {
    const { area, count } = this.water.mesh;
    return area[outward < 0 ? 0 : count - 1];
  }
}

function initialWaterOn({ mesh, bed }: AdaptiveGrid, { initial, bed: bedAt }: Problem): Water {
  // On land a case may give the bed itself as the surface, and that must not wet a cell whose mean bed is lower.
  const depth = mesh.x.map((x, i) => {
    const surface = initial.surface(x, 0);
    return surface > bedAt(x, 0) ? Math.max(0, surface - bed[i]) : 0;
  });
  const u = mesh.x.map((x, i) => (depth[i] > 0 ? initial.u(x, 0) : 0));
  return { mesh, bed, depth, u, v: new Float64Array(mesh.count) };
}
