/** A non-reflecting boundary: the ambient water lies beyond it. */
import { type BoundaryCondition, withGhostState } from "./condition.js";

export const OPEN: BoundaryCondition = withGhostState((_g, _time, face) => face.ambient);
