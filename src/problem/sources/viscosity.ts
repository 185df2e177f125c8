/** Eddy viscosity: ∂(h u)/∂t = ∇·(ν h (∇u + ∇uᵀ)). */
import type { SourceTerm } from "./term.js";

export const viscosity: SourceTerm = {
  key: "viscosity",
  coefficients: ({ viscosity }) => viscosity && { viscosity },
};
