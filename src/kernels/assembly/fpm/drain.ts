// Third pass: no node gives more water than it holds. Its outflows are cut short together, on both sides of each
// pair, so depth stays positive and volume is kept (the draining time of Bollermann, Noelle and Lukáčová, 2011).
// Only the giver changes a pair, and the taker reads no more than its sign, so threads cannot disagree.
import { addressOf, indexAt, numberOf } from "../context";
import { BLOCK_NODES, CHUNK_BLOCKS, Fpm } from "../layout";
import { add, both, first, greater, mul, sub } from "../simd";
import { endOfBlock, isAwake, stepOf } from "./blocks";

/** The share of its water that a node may give: the rest covers the round-off of summing its outflows. */
const GIVABLE: f64 = 1 - 1e-14;

export function drainChunk(context: usize, chunk: usize): void {
  for (let block = chunk * CHUNK_BLOCKS; block < (chunk + 1) * CHUNK_BLOCKS; block++) {
    if (isAwake(context, block)) drainNodes(context, block * BLOCK_NODES, endOfBlock(context, block));
  }
}

function drainNodes(context: usize, begin: usize, end: usize): void {
  const starts = addressOf(context, Fpm.SlotStart);
  const masses = addressOf(context, Fpm.SlotMass);
  const momenta = addressOf(context, Fpm.SlotMomentum);
  const depths = addressOf(context, Fpm.Depth);
  const cells = addressOf(context, Fpm.Cell);
  const dry = numberOf(context, Fpm.DryDepth);

  for (let node = begin; node < end; node++) {
    const from = indexAt(starts, node);
    const to = indexAt(starts, node + 1);
    let outflow = both(0);
    for (let slot = from; slot < to; slot++) {
      outflow = add(outflow, greater(both(0), v128.load64_zero(masses + slot * 8)));
    }
    const asked = stepOf(context, node) * load<f64>(cells + node * 24, 8) * first(outflow);
    const depth = load<f64>(depths + node * 8);
    const held = depth > dry ? GIVABLE * depth : 0;
    if (asked <= held) continue;

    const velocity = v128.load(addressOf(context, Fpm.Half) + node * 96, 16);
    for (let slot = from; slot < to; slot++) {
      const mass = load<f64>(masses + slot * 8);
      if (mass <= 0) continue;
      const twin = indexAt(addressOf(context, Fpm.SlotTwin), slot);
      const given = mass * (held / asked);
      const withheld = mul(both(mass - given), velocity);
      store<f64>(masses + slot * 8, given);
      store<f64>(masses + twin * 8, -given);
      v128.store(momenta + slot * 16, sub(v128.load(momenta + slot * 16), withheld));
      v128.store(momenta + twin * 16, add(v128.load(momenta + twin * 16), withheld));
    }
  }
}
