// RBF-FD weights w of a linear operator L, for the polyharmonic spline φ = r^m with polynomials (Fornberg and Flyer,
// 2015):
//
//   A w + P λ = Lφ,   Pᵀw = Lp,   A_ij = φ(|x_i − x_j|),   P_ik = p_k(x_i).
//
// The usual way is a pivoted LU of this saddle-point system. This kernel uses the null-space method instead: with the
// QR factorisation P = [Y Z] R, w = Y a + Z b, where Rᵀa = Lp and ZᵀA Z b = Zᵀ(Lφ − A Y a). ZᵀA Z is definite, so
// neither its LDLᵀ nor Householder's QR needs pivoting, and two stencils are solved at once, one in each SIMD lane.
import { addressOf, indexAt, numberOf } from "../context";
import { add, both, dot, greater, lesser, mul, sub } from "../simd";
import { innerOf, integerPower, multiply, oddPower, reflect, subtractScaled } from "./algebra";
import { Rule, Spline } from "./layout";

/** With pivots above these, the condition number of the whole system is far from where its weights are repaired. */
const MIN_QR_PIVOT: f64 = 1e-4;
const MIN_LDL_PIVOT: f64 = 1e-8;

export function solveSplines(context: usize): void {
  const length = <usize>numberOf(context, Spline.Size) * 16;
  const derivatives = <usize>numberOf(context, Spline.Derivatives);
  for (let pair: usize = 0; pair < <usize>numberOf(context, Spline.Pairs); pair++) {
    const x = addressOf(context, Spline.Offsets) + pair * 2 * length;
    const weights = addressOf(context, Spline.Weights) + pair * derivatives * length;
    const perRadius = scale(x, length);
    const qrMargin = factorPolynomials(context, x, length);
    assemble(context, x, length);
    for (let k: usize = 0; k < derivatives; k++) {
      const given = addressOf(context, Spline.Targets);
      const targets = given === 0 ? 0 : given + (pair * derivatives + k) * (length + termsOf(context));
      fitPolynomials(context, k, x, weights + k * length, length, targets);
    }
    const ldlMargin = factorKernel(context, length);
    for (let k: usize = 0; k < derivatives; k++) fitKernel(context, k, perRadius, weights + k * length, length);
    v128.store(addressOf(context, Spline.PivotMargin) + pair * 16, lesser(qrMargin, ldlMargin));
  }
}

function termsOf(context: usize): usize {
  return <usize>numberOf(context, Spline.Monomials) * 16;
}

function columnOf(context: usize, array: i32, at: usize, length: usize): usize {
  return addressOf(context, array) + (at >> 4) * length;
}

function ruleOf(context: usize, derivative: usize): usize {
  return addressOf(context, Spline.Rules) + derivative * (Rule.OfMonomials * 8 + termsOf(context) / 2);
}

function squaredDistance(x: usize, length: usize, fromX: v128, fromY: v128): v128 {
  const dx = sub(v128.load(x), fromX);
  const dy = sub(v128.load(x + length), fromY);
  return dot(dx, dx, dy, dy);
}

/** Scales the stencil to radius 1, and returns the factor. */
function scale(x: usize, length: usize): v128 {
  let maxSquared = both(0);
  for (let i: usize = 0; i < length; i += 16)
    maxSquared = greater(maxSquared, squaredDistance(x + i, length, both(0), both(0)));
  const factor = f64x2.div(both(1), f64x2.sqrt(maxSquared));
  for (let at = x; at < x + 2 * length; at += 16) v128.store(at, mul(v128.load(at), factor));
  return factor;
}

function factorPolynomials(context: usize, x: usize, length: usize): v128 {
  const exponents = addressOf(context, Spline.Exponents);
  let minPivot = both(Infinity);
  for (let k: usize = 0; k < termsOf(context); k += 16) {
    const v = columnOf(context, Spline.Reflectors, k, length);
    const inX = <i32>indexAt(exponents, k >> 3);
    const inY = <i32>indexAt(exponents, (k >> 3) + 1);
    for (let i: usize = 0; i < length; i += 16) {
      v128.store(v + i, mul(integerPower(v128.load(x + i), inX), integerPower(v128.load(x + length + i), inY)));
    }
    for (let j: usize = 0; j < k; j += 16) reflect(v, columnOf(context, Spline.Reflectors, j, length), j, length);
    const norm = f64x2.sqrt(innerOf(v, v, k, length));
    const head = v128.load(v + k);
    const signed = v128.or(norm, v128.and(head, both(-0)));
    v128.store(addressOf(context, Spline.Diagonal) + k, f64x2.neg(signed));
    v128.store(v + k, add(head, signed));
    const factor = f64x2.div(both(1), f64x2.sqrt(mul(signed, add(head, signed))));
    for (let i = k; i < length; i += 16) v128.store(v + i, mul(v128.load(v + i), factor));
    minPivot = lesser(minPivot, norm);
  }
  return mul(minPivot, both(1 / MIN_QR_PIVOT));
}

function assemble(context: usize, x: usize, length: usize): void {
  const power = <i32>numberOf(context, Spline.Power);
  for (let i: usize = 0; i < length; i += 16) {
    const row = columnOf(context, Spline.Matrix, i, length);
    const ownX = v128.load(x + i);
    const ownY = v128.load(x + length + i);
    for (let j: usize = 0; j < i; j += 16) {
      v128.store(row + j, oddPower(squaredDistance(x + j, length, ownX, ownY), power));
    }
    v128.store(row + i, both(0));
  }
}

/** From the basis [Y Z] to the nodes. */
function toNodes(context: usize, column: usize, length: usize): void {
  for (let k = <isize>termsOf(context) - 16; k >= 0; k -= 16) {
    reflect(column, columnOf(context, Spline.Reflectors, k, length), k, length);
  }
}

/** Leaves Y a in the weights, and [Y Z]ᵀ(Lφ − A Y a) in the derivative's residual. */
function fitPolynomials(
  context: usize,
  derivative: usize,
  x: usize,
  weights: usize,
  length: usize,
  targets: usize,
): void {
  const rule = ruleOf(context, derivative);
  const terms = termsOf(context);
  for (let k: usize = 0; k < terms; k += 16) {
    const known = innerOf(columnOf(context, Spline.Reflectors, k, length), weights, 0, k);
    const target =
      targets === 0 ? both(numberOf(rule, Rule.OfMonomials + <i32>(k >> 4))) : v128.load(targets + length + k);
    v128.store(weights + k, f64x2.div(sub(target, known), v128.load(addressOf(context, Spline.Diagonal) + k)));
  }
  for (let k = terms; k < length; k += 16) v128.store(weights + k, both(0));
  toNodes(context, weights, length);

  const residual = addressOf(context, Spline.Residuals) + derivative * length;
  const power = <i32>(numberOf(context, Spline.Power) - numberOf(rule, Rule.PowerDrop));
  const constant = both(numberOf(rule, Rule.Constant));
  const byX = both(numberOf(rule, Rule.ByX));
  const byY = both(numberOf(rule, Rule.ByY));
  multiply(residual, addressOf(context, Spline.Matrix), weights, 0, length);
  for (let i: usize = 0; i < length; i += 16) {
    const factor = add(constant, dot(byX, v128.load(x + i), byY, v128.load(x + length + i)));
    const target =
      targets === 0
        ? mul(factor, oddPower(squaredDistance(x + i, length, both(0), both(0)), power))
        : v128.load(targets + i);
    v128.store(residual + i, sub(target, v128.load(residual + i)));
  }
  for (let k: usize = 0; k < terms; k += 16) {
    reflect(residual, columnOf(context, Spline.Reflectors, k, length), k, length);
  }
}

/** Leaves ZᵀA Z = L D Lᵀ in the matrix's last block, with 1 / D on the diagonal. */
function factorKernel(context: usize, length: usize): v128 {
  const terms = termsOf(context);
  const product = addressOf(context, Spline.Product);
  for (let k: usize = 0; k < terms; k += 16) {
    const v = columnOf(context, Spline.Reflectors, k, length);
    multiply(product, addressOf(context, Spline.Matrix), v, k, length);
    subtractScaled(product, mul(both(0.5), innerOf(v, product, k, length)), v, k, length);
    for (let i = k + 16; i < length; i += 16) {
      const row = columnOf(context, Spline.Matrix, i, length);
      const ownV = v128.load(v + i);
      const ownProduct = v128.load(product + i);
      for (let j = k + 16; j <= i; j += 16) {
        v128.store(row + j, sub(v128.load(row + j), dot(ownV, v128.load(product + j), ownProduct, v128.load(v + j))));
      }
    }
  }

  let minPivot = both(Infinity);
  for (let i = terms; i < length; i += 16) {
    const row = columnOf(context, Spline.Matrix, i, length);
    for (let j = terms; j < i; j += 16) {
      const earlier = columnOf(context, Spline.Matrix, j, length);
      const timesPivot = sub(v128.load(row + j), innerOf(earlier, product, terms, j));
      v128.store(product + j, timesPivot);
      v128.store(row + j, mul(timesPivot, v128.load(earlier + j)));
    }
    const pivot = sub(v128.load(row + i), innerOf(row, product, terms, i));
    v128.store(row + i, f64x2.div(both(1), pivot));
    minPivot = lesser(minPivot, f64x2.abs(pivot));
  }
  return mul(minPivot, both(1 / MIN_LDL_PIVOT));
}

/** Adds Z b to the weights, and scales them back. */
function fitKernel(context: usize, derivative: usize, perRadius: v128, weights: usize, length: usize): void {
  const terms = termsOf(context);
  const b = addressOf(context, Spline.Residuals) + derivative * length;
  for (let k: usize = 0; k < terms; k += 16) v128.store(b + k, both(0));
  for (let i = terms; i < length; i += 16) {
    v128.store(b + i, sub(v128.load(b + i), innerOf(columnOf(context, Spline.Matrix, i, length), b, terms, i)));
  }
  for (let i = terms; i < length; i += 16) {
    v128.store(b + i, mul(v128.load(b + i), v128.load(columnOf(context, Spline.Matrix, i, length) + i)));
  }
  for (let i = length - 16; i > terms; i -= 16) {
    subtractScaled(b, v128.load(b + i), columnOf(context, Spline.Matrix, i, length), terms, i);
  }
  toNodes(context, b, length);
  const factor = integerPower(perRadius, <i32>numberOf(ruleOf(context, derivative), Rule.Order));
  for (let i: usize = 0; i < length; i += 16) {
    v128.store(weights + i, mul(add(v128.load(weights + i), v128.load(b + i)), factor));
  }
}
