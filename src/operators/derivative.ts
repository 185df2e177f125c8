/** What each derivative makes of a monomial and of a radial function, at the origin. */
import { InputError } from "../errors.js";
import type { Kernel } from "./basis.js";

/** `{ laplacian: 2 }` is Δ². */
export type Derivative = "value" | "x" | "y" | "xx" | "xy" | "yy" | "laplacian" | { readonly laplacian: number };

export interface Functional {
  readonly order: number;
  /** Of x^a y^b. */
  ofMonomial(a: number, b: number): number;
  /** Of the kernel centred on (x, y). */
  ofKernel(kernel: Kernel): (x: number, y: number) => number;
}

const PARTIALS = { value: [0, 0], x: [1, 0], y: [0, 1], xx: [2, 0], xy: [1, 1], yy: [0, 2] } as const;

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

export function functionalOf(derivative: Derivative, dimension: 1 | 2): Functional {
  if (derivative === "laplacian") return laplacianPower(1, dimension);
  if (typeof derivative === "object") return laplacianPower(derivative.laplacian, dimension);
  if (!Object.hasOwn(PARTIALS, derivative)) {
    throw new InputError(
      `there is no derivative "${derivative}"; choose from ${Object.keys(PARTIALS).join(", ")}, laplacian`,
    );
  }
  const [inX, inY] = PARTIALS[derivative];
  if (dimension === 1 && inY > 0) throw new InputError(`there is no derivative "${derivative}" in one dimension`);
  return partial(inX, inY);
}

function memberOf<Name extends "slope" | "curvature" | "laplacian">(
  kernel: Kernel,
  name: Name,
): NonNullable<Kernel[Name]> {
  const member = kernel[name];
  if (!member) throw new InputError(`this derivative needs the kernel's ${name}, which it does not have`);
  return member.bind(kernel) as NonNullable<Kernel[Name]>;
}

function partial(inX: number, inY: number): Functional {
  const order = inX + inY;
  return {
    order,
    ofMonomial: (a, b) => (a === inX && b === inY ? factorial(a) * factorial(b) : 0),
    ofKernel(kernel) {
      if (order === 0) return (x, y) => kernel.value(Math.sqrt(x * x + y * y));
      const slope = memberOf(kernel, "slope");
      const curvature = order === 2 ? memberOf(kernel, "curvature") : undefined;
      const isPure = Number(inX !== inY);
      return (x, y) => {
        const r = Math.sqrt(x * x + y * y);
        if (r === 0) return curvature ? isPure * curvature(0) : 0;
        const direction = (-x / r) ** inX * (-y / r) ** inY;
        return curvature ? curvature(r) * direction + (slope(r) / r) * (isPure - direction) : slope(r) * direction;
      };
    },
  };
}

function laplacianPower(power: number, dimension: 1 | 2): Functional {
  if (!Number.isInteger(power) || power < 1) {
    throw new InputError(`a Laplacian's power must be a whole number from 1, but is ${power}`);
  }
  return {
    order: 2 * power,
    ofMonomial: (a, b) =>
      a + b === 2 * power && a % 2 === 0
        ? (factorial(power) / (factorial(a / 2) * factorial(b / 2))) * factorial(a) * factorial(b)
        : 0,
    ofKernel(kernel) {
      if (power === 1) {
        const [xx, yy] = [partial(2, 0).ofKernel(kernel), partial(0, 2).ofKernel(kernel)];
        return dimension === 1 ? xx : (x, y) => xx(x, y) + yy(x, y);
      }
      const laplacian = memberOf(kernel, "laplacian");
      return (x, y) => laplacian(Math.sqrt(x * x + y * y), power, dimension);
    },
  };
}

/** The exponents (a, b) of every x^a y^b up to a degree. Degree −1 has none. */
export function monomialsUpTo(degree: number, dimension: 1 | 2): [number, number][] {
  const monomials: [number, number][] = [];
  for (let total = 0; total <= degree; total++) {
    for (let b = 0; b <= (dimension === 1 ? 0 : total); b++) monomials.push([total - b, b]);
  }
  return monomials;
}
