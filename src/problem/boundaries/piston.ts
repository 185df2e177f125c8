/** A wave maker on a fixed cloud: in the paddle's frame, the water against a wall. */
import type { Forcing } from "../problem.js";
import type { BoundaryCondition } from "./condition.js";
import { solveRiemann } from "./riemann.js";

export function pistonCondition(velocity: Forcing): BoundaryCondition {
  return {
    stiffness: 2,
    states(g, time, _faces, inside) {
      const u = -velocity(0, 0, time);
      return inside.map(({ h, u: own, along }) => ({
        h: solveRiemann(g, { h, u: own - u }, { h, u: u - own }).h,
        u,
        along,
      }));
    },
  };
}
