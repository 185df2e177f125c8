import type { Cloud } from "../../cloud/cloud.js";
import type { Field, Problem } from "../../problem/problem.js";

/** The bed, and g n² if there is friction, at local coordinates. Both go on level behind a piston that draws back. */
export function groundOf({ bed, manning, gravity }: Problem, cloud: Cloud): { bed: Field; drag?: Field } {
  const [x0, y0, x1, y1] = cloud.domain.bounds;
  const local =
    (field: Field): Field =>
    (x, y) =>
      field(x < 0 ? x0 : Math.min(x1, x + x0), y < 0 ? y0 : Math.min(y1, y + y0));
  return { bed: local(bed), drag: manning && local((x, y) => gravity * manning(x, y) ** 2) };
}
