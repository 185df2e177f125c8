// Dense linear algebra on columns of two-lane values. Positions and lengths are in bytes, 16 a value.
import { add, both, mul, sub } from "../simd";

export function innerOf(a: usize, b: usize, from: usize, to: usize): v128 {
  let sum = both(0);
  for (let at = from; at < to; at += 16) sum = add(sum, mul(v128.load(a + at), v128.load(b + at)));
  return sum;
}

/** a −= factor b */
export function subtractScaled(a: usize, factor: v128, b: usize, from: usize, to: usize): void {
  for (let at = from; at < to; at += 16) v128.store(a + at, sub(v128.load(a + at), mul(factor, v128.load(b + at))));
}

/** Householder reflection: a −= v vᵀa, with |v|² = 2. */
export function reflect(a: usize, v: usize, from: usize, to: usize): void {
  subtractScaled(a, innerOf(a, v, from, to), v, from, to);
}

/** product = A v, in the block from `from` on of a symmetric matrix of which the lower half is kept. */
export function multiply(product: usize, matrix: usize, v: usize, from: usize, length: usize): void {
  for (let i = from; i < length; i += 16) {
    const row = matrix + (i >> 4) * length;
    const own = v128.load(v + i);
    let sum = mul(v128.load(row + i), own);
    for (let j = from; j < i; j += 16) {
      const entry = v128.load(row + j);
      sum = add(sum, mul(entry, v128.load(v + j)));
      v128.store(product + j, add(v128.load(product + j), mul(entry, own)));
    }
    v128.store(product + i, sum);
  }
}

export function integerPower(base: v128, exponent: i32): v128 {
  let product = both(1);
  for (let k = 0; k < exponent; k++) product = mul(product, base);
  return product;
}

/** r^m for odd m, from r². */
export function oddPower(squared: v128, m: i32): v128 {
  return mul(f64x2.sqrt(squared), integerPower(squared, m >> 1));
}
