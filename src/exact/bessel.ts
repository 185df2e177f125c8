/**
 * J₀ and J₁ of x ≥ 0, to about 1e-15: by Miller's downward recurrence Jₙ₋₁ = (2n / x) Jₙ − Jₙ₊₁, scaled so that
 * J₀ + 2 J₂ + 2 J₄ + … = 1, and for large x by Hankel's expansion.
 */

/** Below this two terms of the power series are exact, and the recurrence would come to overflow. */
const SMALL = 1e-4;

/** Above this the terms of Hankel's expansion fall below round-off before they grow again. */
const LARGE = 20;

export function besselJ(x: number): [j0: number, j1: number] {
  if (x < SMALL) return [1 - (x * x) / 4, (x / 2) * (1 - (x * x) / 8)];
  if (x > LARGE) return [hankel(0, x), hankel(1, x)];
  const twoOverX = 2 / x;
  let even = 1;
  let odd = 0;
  let sum = 0;
  // Jₙ(x) is under 1e-16 at the order from which this starts.
  for (let n = 2 * Math.ceil(0.4 * x + 3 * Math.sqrt(x) + 5); n > 0; n -= 2) {
    sum += 2 * even;
    odd = n * twoOverX * even - odd;
    even = (n - 1) * twoOverX * odd - even;
  }
  return [even / (sum + even), odd / (sum + even)];
}

function hankel(order: number, x: number): number {
  let p = 0;
  let q = 0;
  for (let k = 1, term = 1; Math.abs(term) > Number.EPSILON; k += 2) {
    p += term;
    term *= (4 * order * order - (2 * k - 1) ** 2) / (8 * k * x);
    q += term;
    term *= ((2 * k + 1) ** 2 - 4 * order * order) / (8 * (k + 1) * x);
  }
  const phase = x - (order / 2 + 0.25) * Math.PI;
  return Math.sqrt(2 / (Math.PI * x)) * (p * Math.cos(phase) - q * Math.sin(phase));
}
