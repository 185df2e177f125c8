/**
 * The water around a wet node at the shore, as polynomials through the node's own values: weighted least squares over
 * the wet nodes within two or three rings of it,
 *
 *   φ(x) ≈ φ_0 + g·d + dᵀ H d / 2,    d = x − x_0,    for φ the surface and the depth.
 */
import type { Neighbours } from "../../cloud/topology/mesh.js";
import type { Water } from "../../problem/water.js";

/** The rings are searched until they hold this many nodes: enough to leave a residual by which to judge the fit. */
const ENOUGH = { 1: 3, 2: 9 };
export const MAX_RINGS = 3;

/** Added to the normal matrix's diagonal, relative to its trace: nodes in a row then give no slope across the row. */
const RIDGE = 1e-7;

const MAX_TERMS = 5;

export class SurfaceFit {
  /** The root mean square of the surface's residuals, over that of the depth's changes; Infinity with too few nodes. */
  misfit = Infinity;
  private readonly terms: number;
  private readonly nodes: number[] = [];
  private readonly monomials = new Float64Array(MAX_TERMS);
  private readonly normal = new Float64Array(MAX_TERMS * MAX_TERMS);
  private readonly ofSurface = new Float64Array(MAX_TERMS);
  private readonly ofDepth = new Float64Array(MAX_TERMS);
  private scale = 1;

  constructor(
    private readonly water: Water,
    private readonly neighbours: Neighbours,
    private readonly wetDepth: number,
  ) {
    this.terms = water.mesh.dimension === 1 ? 2 : MAX_TERMS;
  }

  centreOn(centre: number): void {
    const { nodes, terms, monomials, normal, ofSurface, ofDepth } = this;
    const { bed, depth, mesh } = this.water;
    this.gather(centre);
    this.misfit = Infinity;
    if (nodes.length <= terms + 1) return;

    let squares = 0;
    for (const node of nodes) squares += (mesh.x[node] - mesh.x[centre]) ** 2 + (mesh.y[node] - mesh.y[centre]) ** 2;
    this.scale = Math.sqrt(nodes.length / squares);
    normal.fill(0);
    ofSurface.fill(0);
    ofDepth.fill(0);
    let surfaceSquares = 0;
    let depthSquares = 0;
    for (let k = 1; k < nodes.length; k++) {
      const node = nodes[k];
      const weight = 1 / this.setMonomials(mesh.x[node] - mesh.x[centre], mesh.y[node] - mesh.y[centre]);
      const rise = bed[node] + depth[node] - (bed[centre] + depth[centre]);
      const deepening = depth[node] - depth[centre];
      surfaceSquares += weight * rise * rise;
      depthSquares += weight * deepening * deepening;
      for (let a = 0; a < terms; a++) {
        ofSurface[a] += weight * monomials[a] * rise;
        ofDepth[a] += weight * monomials[a] * deepening;
        for (let b = 0; b <= a; b++) normal[MAX_TERMS * a + b] += weight * monomials[a] * monomials[b];
      }
    }
    this.factor();
    const explained = this.solve(ofSurface);
    this.solve(ofDepth);
    this.misfit = Math.sqrt(Math.max(0, surfaceSquares - explained) / depthSquares);
  }

  /** The surface's change over an offset: its linear part, and its quadratic part. */
  surfaceRise(dx: number, dy: number): [number, number] {
    return this.evaluate(this.ofSurface, dx, dy);
  }

  depthChange(dx: number, dy: number): number {
    const [linear, quadratic] = this.evaluate(this.ofDepth, dx, dy);
    return linear + quadratic;
  }

  private gather(centre: number): void {
    const { nodes, neighbours, wetDepth } = this;
    const { depth, mesh } = this.water;
    nodes.length = 0;
    nodes.push(centre);
    for (let ring = 0, from = 0; ring < MAX_RINGS && nodes.length <= ENOUGH[mesh.dimension]; ring++) {
      for (const to = nodes.length; from < to; from++) {
        for (let k = neighbours.start[nodes[from]]; k < neighbours.start[nodes[from] + 1]; k++) {
          const other = neighbours.nodes[k];
          if (depth[other] > wetDepth && !nodes.includes(other)) nodes.push(other);
        }
      }
    }
  }

  /** The linear ones come first. Returns the squared length of the scaled offset. */
  private setMonomials(dx: number, dy: number): number {
    const { monomials, scale } = this;
    const p = dx * scale;
    const q = dy * scale;
    monomials[0] = p;
    monomials[1] = this.terms === 2 ? p * p : q;
    monomials[2] = p * p;
    monomials[3] = p * q;
    monomials[4] = q * q;
    return p * p + q * q;
  }

  private evaluate(coefficients: Float64Array, dx: number, dy: number): [number, number] {
    const parts: [number, number] = [0, 0];
    this.setMonomials(dx, dy);
    for (let a = 0; a < this.terms; a++)
      parts[a < this.water.mesh.dimension ? 0 : 1] += coefficients[a] * this.monomials[a];
    return parts;
  }

  /** Cholesky's factor, in place. */
  private factor(): void {
    const { normal, terms } = this;
    let trace = 0;
    for (let a = 0; a < terms; a++) trace += normal[(MAX_TERMS + 1) * a];
    for (let a = 0; a < terms; a++) {
      for (let b = 0; b <= a; b++) {
        let sum = normal[MAX_TERMS * a + b];
        for (let c = 0; c < b; c++) sum -= normal[MAX_TERMS * a + c] * normal[MAX_TERMS * b + c];
        normal[MAX_TERMS * a + b] = a === b ? Math.sqrt(sum + RIDGE * trace) : sum / normal[(MAX_TERMS + 1) * b];
      }
    }
  }

  /** In place. Returns the weighted sum of squares that the fit explains. */
  private solve(values: Float64Array): number {
    const { normal, terms } = this;
    let explained = 0;
    for (let a = 0; a < terms; a++) {
      for (let b = 0; b < a; b++) values[a] -= normal[MAX_TERMS * a + b] * values[b];
      values[a] /= normal[(MAX_TERMS + 1) * a];
      explained += values[a] ** 2;
    }
    for (let a = terms - 1; a >= 0; a--) {
      for (let b = a + 1; b < terms; b++) values[a] -= normal[MAX_TERMS * b + a] * values[b];
      values[a] /= normal[(MAX_TERMS + 1) * a];
    }
    return explained;
  }
}
