import type { UpwindArrays } from "../../finite-volume/layout.js";
import { Fpm } from "../../kernels/assembly/layout.js";

/** No node's step is longer than this many of the shortest, so that one that dries does not race ahead. */
const MOST_PACE = 20;

/** Gives each node the step that the fastest signal around it allows: equation (23) of Ortega and others (2011). */
export function setPaces({ Context, State, Cell, SlotStart, SlotNode, Pace }: UpwindArrays): void {
  const signalAt = (node: number): number =>
    Math.sqrt(State[4 * node + 2] ** 2 + State[4 * node + 3] ** 2) + Math.sqrt(Context[Fpm.Gravity] * State[4 * node]);
  const signals = Pace.map((_, node) => signalAt(node));
  const rates = signals.map((own, node) => {
    let fastest = own;
    for (let slot = SlotStart[node]; slot < SlotStart[node + 1]; slot++)
      fastest = Math.max(fastest, signals[SlotNode[slot]]);
    return fastest * Cell[3 * node + 2];
  });
  const common = rates.reduce((a, b) => Math.max(a, b));
  for (let node = 0; node < Pace.length; node++)
    Pace[node] = rates[node] > 0 ? Math.min(MOST_PACE, common / rates[node]) : 1;
}
