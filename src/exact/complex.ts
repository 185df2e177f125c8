/** The little complex arithmetic that the closed forms need. */

export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });
export const polar = (size: number, angle: number): Complex => complex(size * Math.cos(angle), size * Math.sin(angle));
export const modulus = ({ re, im }: Complex): number => Math.hypot(re, im);

export const times = (a: Complex, b: Complex): Complex => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);

export function over(a: Complex, { re, im }: Complex): Complex {
  const square = re * re + im * im;
  return times(a, complex(re / square, -im / square));
}

/** The root with a positive real part. */
export const squareRoot = (a: Complex): Complex => polar(Math.sqrt(modulus(a)), Math.atan2(a.im, a.re) / 2);

/** The sum of terms, each with a real weight. */
export function combine(...terms: readonly [number, Complex][]): Complex {
  return terms.reduce((sum, [weight, { re, im }]) => complex(sum.re + weight * re, sum.im + weight * im), complex(0));
}
