// Short names for two-lane arithmetic. The build inlines every one of them.

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** a b + c d */
export function dot(a: v128, b: v128, c: v128, d: v128): v128 {
  return add(mul(a, b), mul(c, d));
}

/** One instruction, where the minimum that orders NaN takes eight. */
export function lesser(a: v128, b: v128): v128 {
  return f64x2.pmin(a, b);
}

export function greater(a: v128, b: v128): v128 {
  return f64x2.pmax(a, b);
}

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function first(a: v128): f64 {
  return f64x2.extract_lane(a, 0);
}

export function second(a: v128): f64 {
  return f64x2.extract_lane(a, 1);
}

export function firsts(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

export function seconds(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

export function lengthSquared(a: v128): f64 {
  const squares = mul(a, a);
  return first(squares) + second(squares);
}

/** Without the branch that a comparison of two numbers takes, which noisy data would keep on missing. */
export function lesserOf(a: f64, b: f64): f64 {
  return first(lesser(both(a), both(b)));
}

export function greaterOf(a: f64, b: f64): f64 {
  return first(greater(both(a), both(b)));
}

export function inner(a: v128, b: v128): f64 {
  const products = mul(a, b);
  return first(products) + second(products);
}
