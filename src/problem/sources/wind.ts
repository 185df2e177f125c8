/** The wind's stress τ, over the water's density: ∂u/∂t = τ / h. */
import type { SourceTerm } from "./term.js";

export const wind: SourceTerm = {
  key: "wind",
  coefficients: ({ wind }) => wind && { stress: wind },
};
