/** An incoming simple wave of a given surface: u + 2 √(g h), with u outwards, keeps its ambient value. */
import type { Forcing } from "../problem.js";
import { type BoundaryCondition, withGhostState } from "./condition.js";

export function waveCondition(surface: Forcing): BoundaryCondition {
  return withGhostState((g, time, { x, y, bed, ambient }) => {
    const h = Math.max(0, surface(x, y, time) - bed);
    // One condition cannot drive water in faster than its own waves.
    const critical = -Math.sqrt(g * h);
    const simpleWave = ambient.u + 2 * (Math.sqrt(g * ambient.h) + critical);
    return { h, u: Math.max(Math.min(critical, ambient.u), simpleWave), along: ambient.along };
  });
}
