/**
 * The weights of our two schemes. The gradient D is RBF-FD with polynomials, and by default r³. The hyperviscosity is what is left
 * of a value when a weighted least-squares polynomial of the same degree is taken from it: Δ² at degree 2, Δ³ at degree
 * 4, and so on. Unlike RBF-FD weights of those powers, it also damps in a one-sided stencil.
 *
 * Near a boundary, one-sided interpolation reflects short waves with a gain. The gradient there is by least squares too.
 * The constants were chosen from the eigenvalues of a whole step in boxes, strips and discs, on every layout.
 */
import type { Cloud } from "../../cloud/cloud.js";
import { InputError } from "../../errors.js";
import { type Basis, leastSquares, polyharmonic } from "../../operators/basis.js";
import { buildOperator } from "../../operators/build.js";
import { type Derivative, functionalOf, monomialsUpTo } from "../../operators/derivative.js";
import { PolynomialFit } from "../../operators/polynomial-fit.js";
import { SparseOperator } from "../../operators/sparse.js";
import { solveSplines } from "../../operators/splines.js";
import { WeightSolver } from "../../operators/weights.js";
import { cellMoments } from "./conservative/moments.js";
import { defaultSize, kernelOf, type RbfOptions, stencilShapeOf } from "./options.js";
import { NodeStencils } from "./stencils.js";

/** They share their stencils. */
export interface SchemeOperators {
  /** One for x and, in 2D, one for y. */
  readonly gradient: readonly SparseOperator[];
  /** Ours is a value less its fit. The paper's is its hyperviscosity for a speed of 1. */
  readonly damping: SparseOperator;
  /** The paper's M. Of the conservative scheme, the mean over the node's cell less its own value. */
  readonly average?: SparseOperator;
  /** 1 where there are no weights that are stable. */
  readonly isExcluded: Uint8Array;
  /** 1 where the stencil holds a boundary node, and its degree is high enough for that to matter. */
  readonly isNearBoundary?: Uint8Array;
}

/**
 * The most in a one-sided stencil, in 2D. With more, short waves grow between the walls of a lattice; scattered nodes, which
 * lie in no rows, let degree 6 have more. The order overall is one more than the gradient's degree, since the error is made in a layer that thins with the spacing.
 */
const BOUNDARY_DEGREE = { gradient: 3, damping: 4, scattered: 5 };

/** Across a narrow channel a polynomial of higher degree follows every row of nodes, and so sees no noise. */
const NARROW_DEGREE = 2;

type Shape = ReturnType<typeof stencilShapeOf>;

/** A stencil is one-sided if this nearest fraction of it holds a boundary node. */
const ONE_SIDED = 0.4;

/** See `PolynomialFit`. Without the ridge, the hyperviscosity lets a jet along a concave wall grow. */
const SHARPNESS = { gradient: 8, damping: 4 };
const ridgeOf = (degree: number): number => (degree < 4 ? 1e-3 : 1e-4);

/** Gradient weights whose sizes add up to more than this over the spacing would need a shorter step. A corner has half. */
const MAX_GAIN = 40;

export const axesOf = ({ dimension }: Cloud): Derivative[] => (["x", "y"] as const).slice(0, dimension);

export function buildScheme(
  cloud: Cloud,
  options: RbfOptions,
  isScattered = false,
): SchemeOperators & { stencils: NodeStencils } {
  const { count, dimension, local } = cloud;
  const { degree, size } = stencilShapeOf(dimension, options);
  const terms = monomialsUpTo(degree, dimension).length;
  if (size < terms) throw new InputError(`size: degree ${degree} needs ${terms} nodes or more, not ${size}`);
  const stencils = new NodeStencils(cloud, size);
  const { rows, points, boundaryRank, isShort, isNarrow } = stencils;
  const basis = kernelOf(options) ?? polyharmonic(3);
  const setting = { local: points.points, points: local, basis, degree, dimension };
  const unsolved = new Set(solveSplines(rows, setting, axesOf(cloud)));

  const shapeOf = (most: number): Shape =>
    dimension === 2 && degree > most ? { degree: most, size: Math.min(size, defaultSize(most, 2)) } : { degree, size };
  const [closure, narrow] = [shapeOf(BOUNDARY_DEGREE.damping), shapeOf(NARROW_DEGREE)];
  const oneSided =
    dimension === 1
      ? closure
      : isScattered && degree === 6
        ? { degree: BOUNDARY_DEGREE.scattered, size }
        : { ...closure, degree: Math.min(degree, BOUNDARY_DEGREE.gradient) };
  const [boundaryGradient, narrowGradient] = [oneSided, narrow].map(
    (own) => new PolynomialFit(dimension, own.degree, own.size, SHARPNESS.gradient),
  );
  const dampingFit = (own: Shape, hasRidge: boolean): PolynomialFit =>
    new PolynomialFit(dimension, own.degree, own.size, SHARPNESS.damping, hasRidge ? ridgeOf(own.degree) : undefined);
  // The ridge weakens the damping of short waves, which small stencils cannot afford in these two places.
  const innerFit = dampingFit({ degree, size }, degree !== 2);
  const [boundaryFit, narrowFit] = [dampingFit(closure, degree !== 3), dampingFit(narrow, true)];
  const damping = new Float64Array(count * size);
  const moments = options.preset === "conservative" ? cellMoments(cloud, degree) : undefined;
  const average = moments && new Float64Array(count * size);
  const isExcluded = isShort.slice();
  const isNearBoundary = boundaryRank.map((rank) => Number(rank < closure.size));
  const [x, y] = [new Float64Array(size), new Float64Array(size)];

  const general = new WeightSolver(
    basis,
    monomialsUpTo(degree, dimension),
    axesOf(cloud).map((axis) => functionalOf(axis, dimension)),
  );
  const interpolate = (node: number): boolean => {
    const solved = general.solve(x.slice(), y.slice());
    if (solved) rows.set(node, { stencil: rows.stencilOf(node), ...solved });
    return solved !== undefined;
  };
  const fitGradient = (node: number): boolean => {
    const gradientFit = isNarrow[node] ? narrowGradient : boundaryGradient;
    const radius = gradientFit.factor(x, y);
    rows.weights.forEach((weights, axis) => {
      weights.fill(0, size * node, size * (node + 1));
      if (radius > 0) gradientFit.addWeights(axis ? [0, 0, 1] : [0, 1], 1 / radius, weights, size * node);
    });
    return radius > 0;
  };
  const fitDamping = (node: number): boolean => {
    const fit = isNarrow[node] ? narrowFit : isNearBoundary[node] ? boundaryFit : innerFit;
    const radius = fit.factor(x, y);
    if (!(radius > 0)) return false;
    damping[size * node] = 1;
    fit.addWeights([1], -1, damping, size * node);
    if (moments && average) fit.addWeights(moments(node, radius, fit.exactTerms), 1, average, size * node);
    return true;
  };
  for (let node = 0; node < count; node++) {
    stencils.writeOffsets(node, x, y);
    const isOneSided = boundaryRank[node] < ONE_SIDED * closure.size || isNarrow[node];
    const isInterpolated = !isOneSided && (!unsolved.has(node) || interpolate(node));
    const isWeighed = (isInterpolated || fitGradient(node)) && fitDamping(node);
    let gain = 0;
    for (let k = size * node; k < size * (node + 1); k++)
      gain += Math.sqrt(rows.weights[0][k] ** 2 + (dimension === 2 ? rows.weights[1][k] ** 2 : 0));
    if (!isWeighed || !(gain * cloud.area[node] ** (1 / dimension) < MAX_GAIN)) isExcluded[node] = 1;
  }

  const conditionsOf = (own: Basis): (() => Float64Array) => {
    let known: Float64Array | undefined;
    return () => (known ??= buildOperator(cloud, "x", { degree, size, basis: own }).conditions);
  };
  const [ofGradient, ofDamping] = [conditionsOf(basis), conditionsOf(leastSquares())];
  const gradient = rows.toOperators(count, (row) => ofGradient()[row], points.nodeOf);
  const { start, nodes } = gradient[0];
  const fitted = {
    columns: count,
    start,
    nodes,
    repairs: [],
    get conditions() {
      return ofDamping();
    },
  };
  return {
    stencils,
    gradient,
    damping: new SparseOperator(fitted, damping),
    average: average && new SparseOperator(fitted, average),
    isExcluded,
    isNearBoundary: degree > 2 ? isNearBoundary : undefined,
  };
}
