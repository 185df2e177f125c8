// What walls and friction do to a node's velocity, in the half step and in the whole one alike.
import { both, dot, firsts, lengthSquared, mul, seconds } from "../simd";

export function alongWall(velocity: v128, matrix: usize): v128 {
  if (matrix === 0) return velocity;
  return dot(v128.load(matrix), firsts(velocity, velocity), v128.load(matrix, 16), seconds(velocity, velocity));
}

/** Solves u + resistance |u| u = velocity: backward Euler, which never reverses a flow and keeps a steady one. */
export function withFriction(velocity: v128, resistance: f64): v128 {
  return mul(velocity, both(2 / (1 + sqrt(1 + 4 * resistance * sqrt(lengthSquared(velocity))))));
}
