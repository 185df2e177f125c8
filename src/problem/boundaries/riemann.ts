/** The exact solution of the shallow-water Riemann problem on a flat bed, where the two states meet (Toro, 2001). */

/** Depth, and velocity along the direction from left to right. */
export interface Column {
  h: number;
  u: number;
}

/** How much slower the water is behind a wave that takes it from depth `from` to depth `to`, seen from ahead. */
export function velocityJump(g: number, from: number, to: number): number {
  if (to <= from) return 2 * (Math.sqrt(g * to) - Math.sqrt(g * from));
  return (to - from) * Math.sqrt((g * (to + from)) / (2 * to * from));
}

function velocityJumpSlope(g: number, from: number, to: number): number {
  if (to <= from) return Math.sqrt(g / to);
  const root = Math.sqrt((g * (to + from)) / (2 * to * from));
  return root - (g * (to - from)) / (4 * root * to * to);
}

const MAX_ITERATIONS = 60;

/** Newton's method doubles its digits, so a change this small (relative) leaves round-off. */
const CONVERGED = 1e-9;

export function solveRiemann(g: number, left: Column, right: Column): Column {
  const cL = Math.sqrt(g * left.h);
  const cR = Math.sqrt(g * right.h);
  const meanSpeed = (cL + cR) / 2 + (left.u - right.u) / 4;
  if (left.h === 0 || right.h === 0 || meanSpeed <= 0) {
    if (left.h > 0 && left.u + 2 * cL > 0) return sampleLeftWave(g, left, { h: 0, u: left.u + 2 * cL });
    if (right.h > 0 && right.u - 2 * cR < 0) return sampleRightWave(g, right, { h: 0, u: right.u - 2 * cR });
    return { h: 0, u: 0 };
  }

  // Two rarefactions give the answer, or a depth above it; Newton's steps then rise to it from below.
  const shallower = Math.min(left.h, right.h);
  let h = meanSpeed ** 2 / g;
  for (let k = 0, change = h; h > shallower && Math.abs(change) > CONVERGED * h && k < MAX_ITERATIONS; k++) {
    const mismatch = velocityJump(g, left.h, h) + velocityJump(g, right.h, h) + right.u - left.u;
    change = mismatch / (velocityJumpSlope(g, left.h, h) + velocityJumpSlope(g, right.h, h));
    h = Math.max(h - change, shallower * (1 + Number.EPSILON));
  }
  const middle = { h, u: (left.u + right.u + velocityJump(g, right.h, h) - velocityJump(g, left.h, h)) / 2 };
  return middle.u >= 0 ? sampleLeftWave(g, left, middle) : sampleRightWave(g, right, middle);
}

function mirrored({ h, u }: Column): Column {
  return { h, u: -u };
}

function sampleRightWave(g: number, right: Column, middle: Column): Column {
  return mirrored(sampleLeftWave(g, mirrored(right), mirrored(middle)));
}

function sampleLeftWave(g: number, left: Column, middle: Column): Column {
  if (middle.h > left.h) {
    const boreSpeed = left.u - Math.sqrt((g * middle.h * (middle.h + left.h)) / (2 * left.h));
    return boreSpeed >= 0 ? left : middle;
  }
  const c = Math.sqrt(g * left.h);
  if (left.u >= c) return left;
  if (middle.u <= Math.sqrt(g * middle.h)) return middle;
  const critical = (left.u + 2 * c) / 3;
  return { h: critical ** 2 / g, u: critical };
}
