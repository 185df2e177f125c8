// The water on both sides of each pair's face.
//
// Both nodes extrapolate to the midpoint, and their depths are measured from one sill (Audusse and others, 2004). It is
// the higher of the two beds at a shore, and sinks to their mean under water: always taking the higher slows waves on
// scattered nodes. Pressure and bed slope join into g h Δw, which is zero in still water.
import { addressOf, indexAt, numberOf } from "../context";
import { Fpm, PAIR_BYTES } from "../layout";
import { add, both, dot, firsts, greater, lesser, mul, seconds, sub } from "../simd";

/** Byte offsets in the scratch record of two faces. Pressures and fluxes are twice those through a unit length. */
export enum Face {
  DepthL = 0,
  DepthR = 16,
  CelerityL = 32,
  CelerityR = 48,
  /** That of Roe's mean state. */
  Celerity = 64,
  PressureL = 80,
  PressureR = 96,
  NormalL = 112,
  NormalR = 128,
  AlongL = 144,
  AlongR = 160,
  Bytes = 176,
  // The fluxes take the place of what they no longer need.
  Mass = DepthL,
  Carried = DepthR,
  Along = CelerityL,
}

/** Keeps 0 / 0 out of a face that is dry on both sides. */
export const TINY: f64 = 1e-300;

/** A face keeps this share of its shallower node's depth: behind a closed one, water gains speed without moving. */
const LEAST_FACE_SHARE: f64 = 0.5;

function levelChange(half: usize, x: v128, y: v128): v128 {
  return dot(v128.load(half, 32), x, v128.load(half, 48), y);
}

function flowChange(half: usize, x: v128, y: v128): v128 {
  return dot(v128.load(half, 64), x, v128.load(half, 80), y);
}

export function levelsAtFaces(context: usize, begin: usize, end: usize, faces: usize): void {
  const halves = addressOf(context, Fpm.Half);
  const g = v128.load64_splat(context + Fpm.Gravity * 8);
  const isDeviation = numberOf(context, Fpm.IsDeviation) > 0;
  const half = both(0.5);
  const zero = both(0);

  for (let pair = begin, face = faces; pair < end; pair += PAIR_BYTES, face += Face.Bytes) {
    const left0 = halves + indexAt(pair, 0) * 96;
    const left1 = halves + indexAt(pair, 1) * 96;
    const right0 = halves + indexAt(pair, 2) * 96;
    const right1 = halves + indexAt(pair, 3) * 96;
    const x0 = v128.load64_splat(pair, 32);
    const y0 = v128.load64_splat(pair, 48);
    const changeL0 = levelChange(left0, x0, y0);
    const changeR0 = levelChange(right0, x0, y0);
    const x1 = v128.load64_splat(pair, 40);
    const y1 = v128.load64_splat(pair, 56);
    const changeL1 = levelChange(left1, x1, y1);
    const changeR1 = levelChange(right1, x1, y1);
    const centreL = firsts(v128.load(left0), v128.load(left1));
    const centreR = firsts(v128.load(right0), v128.load(right1));
    const least = mul(both(LEAST_FACE_SHARE), lesser(centreL, centreR));
    const depthL = greater(least, add(centreL, firsts(changeL0, changeL1)));
    const depthR = greater(least, sub(centreR, firsts(changeR0, changeR1)));
    const riseL = seconds(changeL0, changeL1);
    const riseR = seconds(changeR0, changeR1);
    const surfaceL = add(seconds(v128.load(left0), v128.load(left1)), riseL);
    const surfaceR = sub(seconds(v128.load(right0), v128.load(right1)), riseR);
    let slopeL = mul(add(depthL, centreL), riseL);
    let slopeR = mul(add(depthR, centreR), riseR);

    const bedL = sub(surfaceL, depthL);
    const bedR = sub(surfaceR, depthR);
    const crest = greater(bedL, bedR);
    const cover = greater(zero, sub(lesser(surfaceL, surfaceR), crest));
    let sill = greater(mul(half, add(bedL, bedR)), sub(crest, mul(half, cover)));
    if (isDeviation) {
      // Rogers, Borthwick and Taylor (2003): pressure g (ζ² + 2 ζ d) / 2 and source g ζ ∇d, with d at the face the mean of
      // the nodes'. The level from which ζ is measured cancels. It needs water over both beds.
      const ownL = sub(surfaceL, riseL);
      const ownR = add(surfaceR, riseR);
      const between = mul(half, sub(add(ownL, ownR), add(centreL, centreR)));
      const step = f64x2.abs(sub(sub(ownL, centreL), sub(ownR, centreR)));
      const isDeep = f64x2.gt(sub(lesser(surfaceL, surfaceR), between), step);
      sill = v128.bitselect(between, sill, isDeep);
      slopeL = v128.bitselect(mul(sub(add(surfaceL, ownL), add(between, between)), riseL), slopeL, isDeep);
      slopeR = v128.bitselect(mul(sub(add(surfaceR, ownR), add(between, between)), riseR), slopeR, isDeep);
    }
    const hL = greater(zero, sub(surfaceL, sill));
    const hR = greater(zero, sub(surfaceR, sill));
    const meanSquare = mul(mul(half, g), add(hL, hR));
    const pressureJump = mul(meanSquare, sub(hR, hL));
    v128.store(face, hL, Face.DepthL);
    v128.store(face, hR, Face.DepthR);
    v128.store(face, add(pressureJump, mul(g, slopeL)), Face.PressureL);
    v128.store(face, add(pressureJump, mul(g, slopeR)), Face.PressureR);
    v128.store(face, meanSquare, Face.Celerity);
  }
}

/** The wave speeds are worked out here, where nothing waits for them. */
export function flowsAtFaces(context: usize, begin: usize, end: usize, faces: usize): void {
  const halves = addressOf(context, Fpm.Half);
  const g = v128.load64_splat(context + Fpm.Gravity * 8);

  for (let pair = begin, face = faces; pair < end; pair += PAIR_BYTES, face += Face.Bytes) {
    v128.store(face, f64x2.sqrt(mul(g, v128.load(face, Face.DepthL))), Face.CelerityL);
    v128.store(face, f64x2.sqrt(mul(g, v128.load(face, Face.DepthR))), Face.CelerityR);
    v128.store(face, f64x2.sqrt(v128.load(face, Face.Celerity)), Face.Celerity);
    const x0 = v128.load64_splat(pair, 32);
    const x1 = v128.load64_splat(pair, 40);
    const y0 = v128.load64_splat(pair, 48);
    const y1 = v128.load64_splat(pair, 56);
    const nx = v128.load(pair, 64);
    const ny = v128.load(pair, 80);
    const left0 = halves + indexAt(pair, 0) * 96;
    const left1 = halves + indexAt(pair, 1) * 96;
    let flow0 = add(v128.load(left0, 16), flowChange(left0, x0, y0));
    let flow1 = add(v128.load(left1, 16), flowChange(left1, x1, y1));
    v128.store(face, dot(firsts(flow0, flow1), nx, seconds(flow0, flow1), ny), Face.NormalL);
    v128.store(face, sub(mul(seconds(flow0, flow1), nx), mul(firsts(flow0, flow1), ny)), Face.AlongL);
    const right0 = halves + indexAt(pair, 2) * 96;
    const right1 = halves + indexAt(pair, 3) * 96;
    flow0 = sub(v128.load(right0, 16), flowChange(right0, x0, y0));
    flow1 = sub(v128.load(right1, 16), flowChange(right1, x1, y1));
    v128.store(face, dot(firsts(flow0, flow1), nx, seconds(flow0, flow1), ny), Face.NormalR);
    v128.store(face, sub(mul(seconds(flow0, flow1), nx), mul(firsts(flow0, flow1), ny)), Face.AlongR);
  }
}
