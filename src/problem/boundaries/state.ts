/** A given surface and velocity beyond the boundary. */
import type { Flow, Forcing } from "../problem.js";
import { type BoundaryCondition, inFrameOf, withGhostState } from "./condition.js";

export function stateCondition({ surface, u, v }: Flow<Forcing>): BoundaryCondition {
  return withGhostState((_g, time, face) => {
    const { x, y, bed } = face;
    return inFrameOf(face, Math.max(0, surface(x, y, time) - bed), u(x, y, time), v(x, y, time));
  });
}
