// The addresses of a particle's records, and access to their words.
import { addressOf, numberOf } from "../context";
import { first, greaterOf, mul, second } from "../simd";
import { Gradient, MIN_AREA, Own, Pfem, State } from "./layout";

export function stateOf(states: usize, node: usize): usize {
  return states + node * (State.Words * 8);
}

export function ownOf(context: usize, node: usize): usize {
  return addressOf(context, Pfem.Owns) + node * (Own.Words * 8);
}

export function gradientOf(gradients: usize, node: usize): usize {
  return gradients + node * (Gradient.Words * 8);
}

export function kindOf(kinds: usize, node: usize): i32 {
  return <i32>load<u8>(kinds + node);
}

export function byteOf(context: usize, word: i32, node: usize): u32 {
  return load<u8>(addressOf(context, word) + node);
}

export function firstSlotOf(context: usize, node: usize): usize {
  return node * <usize>numberOf(context, Pfem.Stride);
}

/** Two words of a record, from `word` on. */
export function vectorOf(record: usize, word: i32): v128 {
  return v128.load(record + word * 8);
}

export function setVector(record: usize, word: i32, value: v128): void {
  v128.store(record + word * 8, value);
}

export function setNumber(record: usize, word: i32, value: f64): void {
  store<f64>(record + word * 8, value);
}

export function flooredArea(context: usize, own: usize): f64 {
  const spacing = numberOf(own, Own.Spacing);
  return greaterOf(
    numberOf(own, Own.Area),
    MIN_AREA * (numberOf(context, Pfem.Dimension) === 1 ? spacing : spacing * spacing),
  );
}

export function cross(a: v128, b: v128): f64 {
  const products = mul(a, v128.shuffle<f64>(b, b, 1, 0));
  return first(products) - second(products);
}
