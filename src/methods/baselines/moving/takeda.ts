/**
 * The variable transformation of Takeda (1984), which extrapolates nothing. The shoreline moves at its own velocity,
 * and
 *
 *     Du/Dt = −g ∂η/∂x,    Dh/Dt = −h ∂u/∂x
 *
 * take a semi-Lagrangian step, with linear interpolation at the departure points, forward for h and backward for u. The
 * shoreline holds a zero depth and a velocity, whose pressure gradient is a one-sided difference of four points and
 * which enters no difference. The grid is refined towards it: X = (2 − a) ξ + (a − 1) ξ².
 *
 * The paper has one shoreline; between two, each half of the grid is graded so. The scheme does not conserve mass.
 */
import type { SolverSetup } from "../../../solver/method.js";
import { MovingGridBaseline } from "./moving-grid.js";

function grade(uniform: number, [west, east]: readonly boolean[], a: number): number {
  const towardsShore = (xi: number): number => (2 - a) * xi + (a - 1) * xi * xi;
  if (west && east) return (1 + Math.sign(2 * uniform - 1) * towardsShore(Math.abs(2 * uniform - 1))) / 2;
  return west ? 1 - towardsShore(1 - uniform) : east ? towardsShore(uniform) : uniform;
}

/** The one-sided difference of third order, in sixths. */
const ONE_SIDED = [11, -18, 9, -2];

export class Takeda extends MovingGridBaseline {
  readonly ownGrid = `a staggered grid of ${this.grid.cells.toLocaleString("en-US")} cells, graded to the shoreline`;
  /** The position of each node and each face, as a fraction of the wet interval. */
  private readonly nodeFractions = this.fractionsOf(this.grid.x);
  private readonly faceFractions = this.fractionsOf(this.grid.faces);
  /** The last step's grid, with its surface and ∂u/∂x at the nodes and its velocities on the faces and ends. */
  private readonly before = {
    x: this.grid.x.slice(),
    surface: this.grid.x.slice(),
    divergence: this.grid.x.slice(),
    faces: new Float64Array(this.grid.cells + 3),
    velocity: new Float64Array(this.grid.cells + 3),
  };

  /** `shoreSpacing` is the paper's a: the width of a cell at the shore, over the mean width. */
  constructor(setup: SolverSetup, spacing: number, shoreSpacing: number) {
    super(setup, spacing, { shoreGap: 1 / 2, mapping: (uniform, isShore) => grade(uniform, isShore, shoreSpacing) });
    this.extrapolateShorelineVelocity();
  }

  private fractionsOf(positions: Float64Array): Float64Array {
    const { x, cells } = this.grid;
    return positions.map((position) => (position - x[0]) / (x[cells + 1] - x[0]));
  }

  /** The shoreline has no depth, so friction and wind there use the depth of the face beside it. */
  private forEachShore(action: (node: number, seaward: number, depth: number) => void): void {
    const { cells, isShore, depth } = this.grid;
    if (isShore[0]) action(0, 1, depth[1] / 2);
    if (isShore[1]) action(cells + 1, -1, depth[cells] / 2);
  }

  protected override applySplitSources(): void {
    super.applySplitSources();
    const { x, u } = this.grid;
    this.forEachShore((node, _, depth) => {
      u[node] = this.sources.splitStep(x[node], 0, depth, u[node], 0).u;
    });
  }

  protected override accelerate(span: number): void {
    super.accelerate(span);
    const { grid } = this;
    const { x, u } = grid;
    this.forEachShore((node, seaward, depth) => {
      let [dSurface, dx] = [0, 0];
      for (let k = 1; k < ONE_SIDED.length; k++) {
        dSurface += ONE_SIDED[k] * (grid.surface(node + k * seaward) - grid.surface(node));
        dx += ONE_SIDED[k] * (x[node + k * seaward] - x[node]);
      }
      u[node] = this.sources.withFriction(x[node], depth, u[node], (-span * this.g * dSurface) / dx, span);
    });
  }

  protected move(step: number): void {
    const { grid, before } = this;
    const { cells, isShore, x, faces, bed, depth, velocity, u } = grid;
    for (const boundary of this.openBoundaries) depth[boundary.outward < 0 ? 0 : cells + 1] = boundary.depth[0];
    this.boundaryVolume(-1, step);
    this.boundaryVolume(1, step);
    before.x.set(x);
    for (let i = 0; i <= cells + 1; i++) before.surface[i] = grid.surface(i);
    before.faces.set(faces, 1);
    before.velocity.set(velocity, 1);
    // The velocity has zero gradient beyond the seaward end.
    before.faces[0] = isShore[0] ? x[0] : x[0] - this.spacing;
    before.faces[cells + 2] = isShore[1] ? x[cells + 1] : x[cells + 1] + this.spacing;
    before.velocity[0] = isShore[0] ? u[0] : velocity[0];
    before.velocity[cells + 2] = isShore[1] ? u[cells + 1] : velocity[cells];
    for (let i = 1; i <= cells; i++) before.divergence[i] = (velocity[i] - velocity[i - 1]) / grid.width(i);
    before.divergence[0] = before.divergence[1];
    before.divergence[cells + 1] = before.divergence[cells];

    this.forEachShore((node) => {
      x[node] += step * u[node];
      bed[node] = this.bedAt(x[node]);
    });
    const [west, length] = [x[0], x[cells + 1] - x[0]];
    for (let i = 1; i <= cells; i++) {
      x[i] = west + length * this.nodeFractions[i];
      bed[i] = this.bedAt(x[i]);
    }
    for (let i = 1; i <= cells; i++) {
      const departure = this.departurePoint(x[i], before.x[i], i, step);
      const column = interpolateLinear(before.x, before.surface, departure, i) - this.bedNear(i, departure);
      depth[i] = column * (1 - step * interpolateLinear(before.x, before.divergence, departure, i));
    }
    for (let f = this.endFaces[0]; f <= cells - this.endFaces[1]; f++) {
      faces[f] = west + length * this.faceFractions[f];
      velocity[f] = interpolateLinear(
        before.faces,
        before.velocity,
        this.departurePoint(faces[f], before.faces[f + 1], f, step),
        f,
      );
    }
  }

  /** Quadratic interpolation on the new grid. Linear interpolation on the old is not well-balanced on a curved bed. */
  private bedNear(i: number, at: number): number {
    const { x, bed } = this.grid;
    const west = (bed[i] - bed[i - 1]) / (x[i] - x[i - 1]);
    const east = (bed[i + 1] - bed[i]) / (x[i + 1] - x[i]);
    return bed[i] + (at - x[i]) * (west + ((east - west) * (at - x[i - 1])) / (x[i + 1] - x[i - 1]));
  }

  /** The foot of the path line that ends at `position`, by two fixed-point iterations from a guess. */
  private departurePoint(position: number, guess: number, near: number, step: number): number {
    const { faces, velocity } = this.before;
    return (
      position -
      step * interpolateLinear(faces, velocity, position - step * interpolateLinear(faces, velocity, guess, near), near)
    );
  }

  protected relativeSpeed(node: number): number {
    const { cells, isShore, u } = this.grid;
    const fraction = this.nodeFractions[node];
    return Math.abs(u[node] - (isShore[0] ? (1 - fraction) * u[0] : 0) - (isShore[1] ? fraction * u[cells + 1] : 0));
  }
}

/** Searches from the knot `near`, and extrapolates beyond the ends. */
function interpolateLinear(knots: Float64Array, values: Float64Array, at: number, near: number): number {
  let k = Math.min(near, knots.length - 2);
  while (k > 0 && knots[k] > at) k--;
  while (k < knots.length - 2 && knots[k + 1] < at) k++;
  return values[k] + ((at - knots[k]) / (knots[k + 1] - knots[k])) * (values[k + 1] - values[k]);
}
