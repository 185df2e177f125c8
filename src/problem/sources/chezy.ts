/** Chézy's law of bed friction: ∂u/∂t = −g |u| u / (C² h). */
import type { SourceTerm } from "./term.js";

export const chezy: SourceTerm = {
  key: "friction.chezy",
  coefficients: ({ chezy, gravity }) => chezy && { chezyDrag: (x, y) => gravity / chezy(x, y) ** 2 },
};
