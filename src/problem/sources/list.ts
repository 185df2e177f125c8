import type { Field, Problem, Wind } from "../problem.js";
import { chezy } from "./chezy.js";
import { coriolis } from "./coriolis.js";
import { linearFriction } from "./linear-friction.js";
import { manning } from "./manning.js";
import type { SourceCoefficients, SourceTerm } from "./term.js";
import { viscosity } from "./viscosity.js";
import { wind } from "./wind.js";

export const SOURCE_TERMS: SourceTerm[] = [coriolis, wind, linearFriction, manning, chezy, viscosity];

function sumOfFields(a?: Field, b?: Field): Field | undefined {
  return a && b ? (x, y) => a(x, y) + b(x, y) : (a ?? b);
}

function sumOfStresses(a?: Wind, b?: Wind): Wind | undefined {
  if (!a || !b) return a ?? b;
  return {
    isUniform: a.isUniform && b.isUniform,
    isSteady: a.isSteady && b.isSteady,
    stress(x, y, t) {
      const [first, second] = [a.stress(x, y, t), b.stress(x, y, t)];
      return [first[0] + second[0], first[1] + second[1]];
    },
  };
}

/** The sum of all the terms that a problem has. */
export function sourceCoefficients(problem: Problem): SourceCoefficients {
  return SOURCE_TERMS.flatMap((term) => term.coefficients(problem) ?? []).reduce(
    (sum, term): Record<keyof SourceCoefficients, unknown> & SourceCoefficients => ({
      rotation: sumOfFields(sum.rotation, term.rotation),
      decay: sumOfFields(sum.decay, term.decay),
      stress: sumOfStresses(sum.stress, term.stress),
      manningDrag: sumOfFields(sum.manningDrag, term.manningDrag),
      chezyDrag: sumOfFields(sum.chezyDrag, term.chezyDrag),
      viscosity: sumOfFields(sum.viscosity, term.viscosity),
    }),
    {},
  );
}

/** Friction that is quadratic in the speed is this field, over depth^(4/3) for Manning's law and over depth for Chézy's. */
export function dragOf(problem: Problem): Field | undefined {
  const { manningDrag, chezyDrag } = sourceCoefficients(problem);
  return manningDrag ?? chezyDrag;
}
