import fc from "fast-check";
import { expect, test } from "vitest";
import { compileExpression } from "../../src/case/expression.ts";
import { InputError } from "../../src/errors.ts";
import { SEEDED } from "../support/index.mjs";

const evaluate = (text) => compileExpression(text, ["x", "y"], new Map([["h0", 5]])).evaluate({ x: 3, y: -2 });

test.each([
  ["-x^2", -9],
  ["(-x)^2", 9],
  ["2^3^2", 512],
  ["2^-x^2", 2 ** -9],
  ["2 * x^2 - 1 / y^2", 17.75],
  ["exp(-(x - 2)^2)", Math.exp(-1)],
  ["x ** 2", 9],
  ["1.5e-3 + .5", 0.5015],
  ["x < 1 ? 1 : x < 4 ? h0 : 7", 5],
  ["(x > 0) * (y > 0 || x == 3) && !(y >= 0)", 1],
  ["max (y, 1, x) + hypot(x, 4, 12) + atan2(0, 1)", 16],
  ["sech(0) + abs(y)", 3],
])("%s is %f", (text, value) => {
  expect(evaluate(text)).toBeCloseTo(value, 14);
});

test.each([
  ["H0 + 1", 'did you mean "h0"'],
  ["sine(x)", 'did you mean "sin"'],
  ["t", '"t" is not known here'],
  ["atan2(x)", "two arguments, not 1"],
  ["0 < x < 1", "do not chain"],
  ["0,5", "typed as a comma"],
  ["2 (x)", "in"],
  ["(x + 1", "Expected )"],
  ["x % 2", "no operator %"],
  ["constructor(1)", "no function"],
  ["x.constructor", "not one arithmetic expression"],
  ["", "not one arithmetic expression"],
  [`${"(".repeat(1e5)}1`, "in"],
])("%#: bad text is refused", (text, message) => {
  expect(() => evaluate(text)).toThrow(InputError);
  expect(() => evaluate(text)).toThrow(message);
});

test("any jumble of tokens gives a number or an InputError", () => {
  const token = fc.constantFrom(..."x y 1 .5 ( ) , + - * / ^ < ? : ! min sin [ ] ' $ . e".split(" "), " ");
  const property = fc.property(fc.array(token, { maxLength: 9 }), (tokens) => {
    let value;
    try {
      value = evaluate(tokens.join(""));
    } catch (error) {
      return error instanceof InputError;
    }
    return typeof value === "number";
  });
  fc.assert(property, { ...SEEDED, numRuns: 5000 });
});
