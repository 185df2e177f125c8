// Which blocks of nodes a pass must visit.
import { addressOf, indexAt, numberOf } from "../context";
import { BLOCK_NODES, Fpm } from "../layout";

export function isAwake(context: usize, block: usize): bool {
  return load<u8>(addressOf(context, Fpm.BlockAwake) + block) > 0;
}

/** A block is awake while there is water in or beside it, and for one step more, which clears its fluxes. */
export function wake(context: usize, block: usize): bool {
  const flags = addressOf(context, Fpm.BlockFlags);
  const starts = addressOf(context, Fpm.BlockNeighbourStart);
  const neighbours = addressOf(context, Fpm.BlockNeighbour);
  let stirred = load<u8>(flags + block) > 0;
  for (let k = indexAt(starts, block); !stirred && k < indexAt(starts, block + 1); k++) {
    stirred = load<u8>(flags + indexAt(neighbours, k)) > 0;
  }
  const awake = addressOf(context, Fpm.BlockAwake) + block;
  const steps = stirred ? 2 : max<i32>(0, <i32>load<u8>(awake) - 1);
  store<u8>(awake, steps);
  return steps > 0;
}

export function endOfBlock(context: usize, block: usize): usize {
  return min<usize>((block + 1) * BLOCK_NODES, <usize>numberOf(context, Fpm.NodeCount));
}

export function stepOf(context: usize, node: usize): f64 {
  const paces = addressOf(context, Fpm.Pace);
  return numberOf(context, Fpm.Step) * (paces === 0 ? 1 : load<f64>(paces + node * 8));
}
