/**
 * The stretched domain of Takeda (1984), which extrapolates nothing. The shoreline l moves at its own velocity, and
 *
 *     Du/Dt = −g ∂η/∂x,    Dh/Dt = −h ∂u/∂x
 *
 * are followed along path lines, with linear interpolation at their feet, forward for h and backward for u. The
 * shoreline holds both a depth, which is zero, and a velocity, which a one-sided difference of four points drives and
 * which no difference uses. The grid is finer towards it: X = (2 − a) ξ + (a − 1) ξ².
 *
 * The paper has one shore; between two, each half of the grid is graded so. The scheme does not keep the volume.
 */
import type { Forces } from "../../../problem/forces.js";
import type { SolverSetup } from "../../../solver/solver.js";
import { MovingBaseline } from "./moving-grid.js";

function grade(even: number, [west, east]: readonly boolean[], a: number): number {
  const towardsShore = (xi: number): number => (2 - a) * xi + (a - 1) * xi * xi;
  if (west && east) return (1 + Math.sign(2 * even - 1) * towardsShore(Math.abs(2 * even - 1))) / 2;
  return west ? 1 - towardsShore(1 - even) : east ? towardsShore(even) : even;
}

/** The one-sided difference of third order, in sixths. */
const ONE_SIDED = [11, -18, 9, -2];

export class Takeda extends MovingBaseline {
  readonly ownGrid = `a staggered grid of ${this.line.cells.toLocaleString("en-US")} cells, graded to the shoreline`;
  /** Each node's and each face's share of the way from end to end. */
  private readonly nodeShares = this.sharesOf(this.line.x);
  private readonly faceShares = this.sharesOf(this.line.faces);
  /** The last step's grid, with its surface and ∂u/∂x at the nodes and its velocities on the faces and ends. */
  private readonly before = {
    x: this.line.x.slice(),
    surface: this.line.x.slice(),
    spreading: this.line.x.slice(),
    faces: new Float64Array(this.line.cells + 3),
    velocity: new Float64Array(this.line.cells + 3),
  };

  /** `shoreSpacing` is the paper's a: the width of a cell at the shore, over the mean width. */
  constructor(setup: SolverSetup, spacing: number, shoreSpacing: number) {
    super(setup, spacing, { shoreGap: 1 / 2, cluster: (even, isShore) => grade(even, isShore, shoreSpacing) });
    this.extendToShores();
  }

  private sharesOf(places: Float64Array): Float64Array {
    const { x, cells } = this.line;
    return places.map((place) => (place - x[0]) / (x[cells + 1] - x[0]));
  }

  /** The shoreline has no depth, so it feels friction and wind as the face beside it does. */
  private forEachShore(action: (node: number, seaward: number, depth: number) => void): void {
    const { cells, isShore, depth } = this.line;
    if (isShore[0]) action(0, 1, depth[1] / 2);
    if (isShore[1]) action(cells + 1, -1, depth[cells] / 2);
  }

  protected override push(forces: Forces): void {
    super.push(forces);
    const { x, u } = this.line;
    this.forEachShore((node, _, depth) => {
      forces.push(x[node], 0, depth, u[node], 0);
      u[node] = forces.u;
    });
  }

  protected override kick(span: number): void {
    super.kick(span);
    const { line } = this;
    const { x, u } = line;
    this.forEachShore((node, seaward, depth) => {
      let [rise, run] = [0, 0];
      for (let k = 1; k < ONE_SIDED.length; k++) {
        rise += ONE_SIDED[k] * (line.surface(node + k * seaward) - line.surface(node));
        run += ONE_SIDED[k] * (x[node + k * seaward] - x[node]);
      }
      u[node] = this.sources.accelerate(x[node], depth, u[node], (-span * this.g * rise) / run, span);
    });
  }

  protected move(step: number): void {
    const { line, before } = this;
    const { cells, isShore, x, faces, bed, depth, velocity, u } = line;
    for (const side of this.sides) depth[side.outward < 0 ? 0 : cells + 1] = side.depth[0];
    this.passage(-1, step);
    this.passage(1, step);
    before.x.set(x);
    for (let i = 0; i <= cells + 1; i++) before.surface[i] = line.surface(i);
    before.faces.set(faces, 1);
    before.velocity.set(velocity, 1);
    // Beyond the sea's end the velocity stays as it is there.
    before.faces[0] = isShore[0] ? x[0] : x[0] - this.spacing;
    before.faces[cells + 2] = isShore[1] ? x[cells + 1] : x[cells + 1] + this.spacing;
    before.velocity[0] = isShore[0] ? u[0] : velocity[0];
    before.velocity[cells + 2] = isShore[1] ? u[cells + 1] : velocity[cells];
    for (let i = 1; i <= cells; i++) before.spreading[i] = (velocity[i] - velocity[i - 1]) / line.width(i);
    before.spreading[0] = before.spreading[1];
    before.spreading[cells + 1] = before.spreading[cells];

    this.forEachShore((node) => {
      x[node] += step * u[node];
      bed[node] = this.bedAt(x[node]);
    });
    const [west, length] = [x[0], x[cells + 1] - x[0]];
    for (let i = 1; i <= cells; i++) {
      x[i] = west + length * this.nodeShares[i];
      bed[i] = this.bedAt(x[i]);
    }
    for (let i = 1; i <= cells; i++) {
      const foot = this.footOf(x[i], before.x[i], i, step);
      const column = valueAt(before.x, before.surface, foot, i) - this.bedNear(i, foot);
      depth[i] = column * (1 - step * valueAt(before.x, before.spreading, foot, i));
    }
    for (let f = this.heldFaces[0]; f <= cells - this.heldFaces[1]; f++) {
      faces[f] = west + length * this.faceShares[f];
      velocity[f] = valueAt(before.faces, before.velocity, this.footOf(faces[f], before.faces[f + 1], f, step), f);
    }
  }

  /** The parabola through three nodes of the new grid. A line through the old would stir still water on a curved bed. */
  private bedNear(i: number, at: number): number {
    const { x, bed } = this.line;
    const west = (bed[i] - bed[i - 1]) / (x[i] - x[i - 1]);
    const east = (bed[i + 1] - bed[i]) / (x[i + 1] - x[i]);
    return bed[i] + (at - x[i]) * (west + ((east - west) * (at - x[i - 1])) / (x[i + 1] - x[i - 1]));
  }

  /** Where the water that arrives at a place set out, in two passes from a guess. */
  private footOf(place: number, guess: number, near: number, step: number): number {
    const { faces, velocity } = this.before;
    return place - step * valueAt(faces, velocity, place - step * valueAt(faces, velocity, guess, near), near);
  }

  protected slip(node: number): number {
    const { cells, isShore, u } = this.line;
    const share = this.nodeShares[node];
    return Math.abs(u[node] - (isShore[0] ? (1 - share) * u[0] : 0) - (isShore[1] ? share * u[cells + 1] : 0));
  }
}

/** Linear interpolation, searching from a knot that is near. The first and last intervals go on beyond the ends. */
function valueAt(knots: Float64Array, values: Float64Array, at: number, near: number): number {
  let k = Math.min(near, knots.length - 2);
  while (k > 0 && knots[k] > at) k--;
  while (k < knots.length - 2 && knots[k + 1] < at) k++;
  return values[k] + ((at - knots[k]) / (knots[k + 1] - knots[k])) * (values[k + 1] - values[k]);
}
