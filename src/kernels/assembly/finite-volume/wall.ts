// The wall boundary condition at a node: u ← (I − n nᵀ) u, or 0 in a corner and without slip.
import { dot, firsts, seconds } from "../simd";
import { WallMatrix } from "./fields.generated";

/** `matrix` is 0 away from walls. It is symmetric, so its rows serve as its columns. */
export function alongWall(velocity: v128, matrix: usize): v128 {
  if (matrix === 0) return velocity;
  const u = firsts(velocity, velocity);
  const v = seconds(velocity, velocity);
  return dot(v128.load(matrix, WallMatrix.Xx), u, v128.load(matrix, WallMatrix.Yx), v);
}
