/** A given surface on the boundary, with the velocity that the outgoing characteristic then has. It reflects. */
import type { Forcing } from "../problem.js";
import { type BoundaryCondition, withGhostState } from "./condition.js";
import { velocityJump } from "./riemann.js";

/** Beyond this Froude number the flow through the boundary is critical, and a level can no longer be imposed. */
const MAX_FROUDE = 0.99;

export function levelCondition(surface: Forcing): BoundaryCondition {
  const { states } = withGhostState((g, time, { x, y, bed }, inside) => {
    const h = Math.max(0, surface(x, y, time) - bed);
    // One condition cannot drive water in faster than its own waves.
    const critical = -Math.sqrt(g * h);
    return { h, u: inside.h > 0 ? Math.max(critical, inside.u - velocityJump(g, inside.h, h)) : critical, along: 0 };
  });
  return {
    states,
    stiffness: 0,
    imposedDepth(g, time, { x, y, bed }, { h, u }) {
      const depth = surface(x, y, time) - bed;
      return depth > 0 && u * u < MAX_FROUDE ** 2 * g * h ? depth : undefined;
    },
  };
}
