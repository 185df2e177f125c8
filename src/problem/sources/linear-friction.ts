/** Linear bed friction: ∂u/∂t = −k u. */
import type { SourceTerm } from "./term.js";

export const linearFriction: SourceTerm = {
  key: "friction.linear",
  coefficients: ({ linearFriction }) => linearFriction && { decay: linearFriction },
};
