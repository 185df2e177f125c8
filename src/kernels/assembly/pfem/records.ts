// Where a particle's data lies.
import { addressOf, numberOf } from "../context";
import { first, greaterOf, mul, second } from "../simd";
import { LEAST_AREA, Own, Pfem, Slope, State } from "./layout";

export function stateOf(states: usize, node: usize): usize {
  return states + node * (State.Words * 8);
}

export function ownOf(context: usize, node: usize): usize {
  return addressOf(context, Pfem.Owns) + node * (Own.Words * 8);
}

export function slopeOf(slopes: usize, node: usize): usize {
  return slopes + node * (Slope.Words * 8);
}

export function kindOf(kinds: usize, node: usize): u32 {
  return load<u8>(kinds + node);
}

export function byteOf(context: usize, word: i32, node: usize): u32 {
  return load<u8>(addressOf(context, word) + node);
}

export function firstSlotOf(context: usize, node: usize): usize {
  return node * <usize>numberOf(context, Pfem.Stride);
}

/** Two words of a record, from `word` on. */
export function pairOf(record: usize, word: i32): v128 {
  return v128.load(record + word * 8);
}

export function setPair(record: usize, word: i32, value: v128): void {
  v128.store(record + word * 8, value);
}

export function setNumber(record: usize, word: i32, value: f64): void {
  store<f64>(record + word * 8, value);
}

export function flooredArea(context: usize, own: usize): f64 {
  const size = numberOf(own, Own.Size);
  return greaterOf(
    numberOf(own, Own.Area),
    LEAST_AREA * (numberOf(context, Pfem.Dimension) === 1 ? size : size * size),
  );
}

export function cross(a: v128, b: v128): f64 {
  const products = mul(a, v128.shuffle<f64>(b, b, 1, 0));
  return first(products) - second(products);
}
