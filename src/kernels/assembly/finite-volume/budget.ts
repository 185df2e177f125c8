// The volume and wave energy of a chunk, and its greatest depth. Each sum carries its exact round-off (Knuth's TwoSum),
// so the total has the same digits however the cloud is cut into chunks and ranks.
import { columnEnergy } from "../energy";
import { add, both, greaterOf, lengthSquared, mul, sub } from "../simd";
import {
  Budget,
  Cell,
  cellAt,
  gravityOf,
  hasMeanDepth,
  meanDepthOf,
  ownAreaOf,
  State,
  stateAt,
  stillLevelOf,
} from "./fields.generated";

export function sumBudget(context: usize, begin: usize, end: usize, budget: usize): void {
  const level = stillLevelOf(context);
  const gravity = gravityOf(context);
  let sums = v128.load(budget, Budget.Volume);
  let lost = v128.load(budget, Budget.VolumeLost);
  let deepest = load<f64>(budget, Budget.Deepest);
  for (let node = begin; node < end; node++) {
    const area = ownAreaOf(context, node);
    if (area === 0) continue;
    const state = stateAt(context, node);
    const depth = load<f64>(state, State.Depth);
    const bed = load<f64>(cellAt(context, node), Cell.Bed) - level;
    const energy = columnEnergy(bed, depth, lengthSquared(v128.load(state, State.U)), gravity);
    const terms = mul(both(area), f64x2(hasMeanDepth(context) ? meanDepthOf(context, node) : depth, energy));
    const next = add(sums, terms);
    const taken = sub(next, sums);
    lost = add(lost, add(sub(sums, sub(next, taken)), sub(terms, taken)));
    sums = next;
    deepest = greaterOf(deepest, depth);
  }
  v128.store(budget, sums, Budget.Volume);
  v128.store(budget, lost, Budget.VolumeLost);
  store<f64>(budget, deepest, Budget.Deepest);
}
