/** Manning's law of bed friction: ∂u/∂t = −g n² |u| u / h^(4/3). */
import type { SourceTerm } from "./term.js";

export const manning: SourceTerm = {
  key: "friction.manning",
  coefficients: ({ manning, gravity }) => manning && { manningDrag: (x, y) => gravity * manning(x, y) ** 2 },
};
