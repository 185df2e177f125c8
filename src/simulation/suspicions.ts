/** What a run that reached its end must still own up to, for a scheme that can go wrong without failing. */
import { show } from "../errors.js";
import { initialWater } from "../problem/water.js";
import type { Simulation } from "./simulation.js";

/** A volume error above this fraction changes what a run shows. */
const MAX_DRIFT = 0.02;

/** A dam break reaches twice the speed of its deepest water's waves; this many is taken for an instability. */
const MAX_SPEED = 2.5;

/** Each is a sentence that opens with "warning:". */
export function suspicionsOf(simulation: Simulation): string[] {
  const { description, method, cloud } = simulation;
  const cause = method.likelyCause?.(description.method);
  const drift = simulation.volume().relativeError;
  const found = drift > MAX_DRIFT ? [`${show(100 * drift, 2)} % of the water was gained or lost`] : [];
  if (cause) {
    const { depth, speed } = simulation.maxima();
    const { u, v } = initialWater(description.problem, cloud);
    const [deepest, fastest, atStart] = [depth, speed, u.map((own, node) => Math.hypot(own, v[node]))].map((values) =>
      values.reduce((a, b) => Math.max(a, b), 0),
    );
    if (fastest > atStart + MAX_SPEED * Math.sqrt(description.problem.gravity * deepest))
      found.push(
        `the water reached ${show(fastest, 3)} m/s, far above its wave speed, so the run was probably unstable`,
      );
  }
  const blame = cause
    ? `The likely cause is ${cause}`
    : `${method.name} does not conserve mass; fpm and rbf-fd:conservative do`;
  return found.map((fault) => `warning: ${fault}. ${blame}`);
}
