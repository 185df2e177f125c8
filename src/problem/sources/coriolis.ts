/** The Coriolis force: ∂u/∂t = f (v, −u). */
import type { SourceTerm } from "./term.js";

export const coriolis: SourceTerm = {
  key: "coriolis",
  coefficients: ({ coriolis }) => coriolis && { rotation: coriolis },
};
