// Second pass: what crosses the face of each pair, two pairs at a time.
//
// Both nodes extrapolate to the midpoint, and their depths are measured from one sill (Audusse and others, 2004). It is
// the higher of the two beds at a shore, and sinks to their mean under water: always taking the higher slows waves on
// scattered nodes. By default mass and normal momentum take Roe's flux with the entropy fix of Harten and Hyman (1983), and the
// momentum along the face goes with the mass. Pressure and bed slope join into g h Δw, which is zero in still water.
import { addressOf, indexAt, numberOf } from "../context";
import { BLOCK_NODES, CHUNK_BLOCKS, Flux, Fpm, PAIR_BYTES } from "../layout";
import { add, both, dot, firsts, greater, lesser, mul, seconds, sub } from "../simd";
import { endOfBlock, isAwake } from "./blocks";
import { fastestWave, slowestWave } from "./hll";

/** A face keeps this share of its shallower node's depth: behind a closed one, water gains speed without moving. */
const LEAST_FACE_SHARE: f64 = 0.5;

export function fluxChunk(context: usize, chunk: usize): void {
  const starts = addressOf(context, Fpm.BlockPairStart);
  const pairs = addressOf(context, Fpm.Pairs);
  for (let block = chunk * CHUNK_BLOCKS; block < (chunk + 1) * CHUNK_BLOCKS; block++) {
    if (!isAwake(context, block)) continue;
    fetchAhead(context, block + CHUNK_BLOCKS);
    fluxPairs(context, pairs + indexAt(starts, block) * PAIR_BYTES, pairs + indexAt(starts, block + 1) * PAIR_BYTES);
  }
}

/** Pairs reach ahead in no order that a processor can foresee. Reading a later block in order saves a third of the pass. */
function fetchAhead(context: usize, block: usize): void {
  const end = endOfBlock(context, block);
  const begin = min(block * BLOCK_NODES, end);
  const from = indexAt(addressOf(context, Fpm.SlotStart), begin);
  const to = indexAt(addressOf(context, Fpm.SlotStart), end);
  fetchBytes(addressOf(context, Fpm.Half), begin * 96, end * 96);
  fetchBytes(addressOf(context, Fpm.SlotMass), from * 8, to * 8);
  fetchBytes(addressOf(context, Fpm.SlotMomentum), from * 16, to * 16);
}

/** WebAssembly has no prefetch, but an atomic load is never optimised away. */
function fetchBytes(array: usize, from: usize, to: usize): void {
  for (let at = array + from; at < array + to; at += 64) atomic.load<u8>(at);
}

function levelChange(half: usize, x: v128, y: v128): v128 {
  return dot(v128.load(half, 32), x, v128.load(half, 48), y);
}

function flowChange(half: usize, x: v128, y: v128): v128 {
  return dot(v128.load(half, 64), x, v128.load(half, 80), y);
}

/** The size of a wave's speed, widened where the wave spreads across zero. */
function fixedSpeed(speed: v128, onLeft: v128, onRight: v128): v128 {
  return greater(f64x2.abs(speed), greater(sub(speed, onLeft), sub(onRight, speed)));
}

function fluxPairs(context: usize, begin: usize, end: usize): void {
  const halves = addressOf(context, Fpm.Half);
  const masses = addressOf(context, Fpm.SlotMass);
  const momenta = addressOf(context, Fpm.SlotMomentum);
  const g = both(numberOf(context, Fpm.Gravity));
  const flux = <i32>numberOf(context, Fpm.Flux);
  const isDeviation = numberOf(context, Fpm.IsDeviation) > 0;
  const half = both(0.5);
  const halfG = mul(half, g);
  const zero = both(0);
  const leastShare = both(LEAST_FACE_SHARE);
  // Keeps 0 / 0 out of a face that is dry on both sides.
  const tiny = both(1e-300);

  for (let pair = begin; pair < end; pair += PAIR_BYTES) {
    const left0 = halves + indexAt(pair, 0) * 96;
    const left1 = halves + indexAt(pair, 1) * 96;
    const right0 = halves + indexAt(pair, 2) * 96;
    const right1 = halves + indexAt(pair, 3) * 96;
    const x0 = v128.load64_splat(pair, 32);
    const x1 = v128.load64_splat(pair, 40);
    const y0 = v128.load64_splat(pair, 48);
    const y1 = v128.load64_splat(pair, 56);
    const nx = v128.load(pair, 64);
    const ny = v128.load(pair, 80);

    let flow0 = add(v128.load(left0, 16), flowChange(left0, x0, y0));
    let flow1 = add(v128.load(left1, 16), flowChange(left1, x1, y1));
    const normalL = dot(firsts(flow0, flow1), nx, seconds(flow0, flow1), ny);
    const alongL = sub(mul(seconds(flow0, flow1), nx), mul(firsts(flow0, flow1), ny));
    flow0 = sub(v128.load(right0, 16), flowChange(right0, x0, y0));
    flow1 = sub(v128.load(right1, 16), flowChange(right1, x1, y1));
    const normalR = dot(firsts(flow0, flow1), nx, seconds(flow0, flow1), ny);
    const alongR = sub(mul(seconds(flow0, flow1), nx), mul(firsts(flow0, flow1), ny));

    let change0 = levelChange(left0, x0, y0);
    let change1 = levelChange(left1, x1, y1);
    const centreL = firsts(v128.load(left0), v128.load(left1));
    const centreR = firsts(v128.load(right0), v128.load(right1));
    const least = mul(leastShare, lesser(centreL, centreR));
    const depthL = greater(least, add(centreL, firsts(change0, change1)));
    const surfaceL = add(seconds(v128.load(left0), v128.load(left1)), seconds(change0, change1));
    const riseL = seconds(change0, change1);
    change0 = levelChange(right0, x0, y0);
    change1 = levelChange(right1, x1, y1);
    const depthR = greater(least, sub(centreR, firsts(change0, change1)));
    const surfaceR = sub(seconds(v128.load(right0), v128.load(right1)), seconds(change0, change1));
    const riseR = seconds(change0, change1);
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

    const cL = f64x2.sqrt(mul(g, hL));
    const cR = f64x2.sqrt(mul(g, hR));
    const c = f64x2.sqrt(mul(halfG, add(hL, hR)));
    const inverse = f64x2.div(half, add(mul(add(cL, cR), c), tiny));
    const u = mul(dot(cL, normalL, cR, normalR), mul(add(c, c), inverse));
    const qL = mul(hL, normalL);
    const qR = mul(hR, normalR);
    const slow = sub(u, c);
    const fast = add(u, c);
    const depthJump = sub(hR, hL);
    const pressureJump = mul(halfG, mul(add(hL, hR), depthJump));
    const halfLength = mul(half, v128.load(pair, 96));
    let mass = add(qL, qR);
    let carried = dot(qL, normalL, qR, normalR);
    let along = zero;
    if (flux === Flux.Roe) {
      const slowStrength = mul(sub(mul(fast, depthJump), sub(qR, qL)), mul(add(cL, cR), inverse));
      const slowWave = mul(slowStrength, fixedSpeed(slow, sub(normalL, cL), sub(normalR, cR)));
      const fastWave = mul(sub(depthJump, slowStrength), fixedSpeed(fast, add(normalL, cL), add(normalR, cR)));
      mass = mul(halfLength, sub(mass, add(slowWave, fastWave)));
      carried = sub(carried, dot(slowWave, slow, fastWave, fast));
      along = dot(greater(zero, mass), alongL, lesser(zero, mass), alongR);
    } else {
      const rightward = fastestWave(flux, normalL, cL, normalR, cR, fast);
      const leftward = slowestWave(flux, normalL, cL, normalR, cR, slow);
      const perSpread = f64x2.div(both(1), add(sub(rightward, leftward), tiny));
      const byJump = mul(both(-2), mul(mul(rightward, leftward), perSpread));
      const byFlux = mul(add(rightward, leftward), perSpread);
      const carriedJump = add(sub(mul(qR, normalR), mul(qL, normalL)), pressureJump);
      const alongDamping = dot(
        byJump,
        sub(mul(hR, alongR), mul(hL, alongL)),
        byFlux,
        sub(mul(qR, alongR), mul(qL, alongL)),
      );
      mass = mul(halfLength, sub(mass, dot(byJump, depthJump, byFlux, sub(qR, qL))));
      carried = sub(carried, dot(byJump, sub(qR, qL), byFlux, carriedJump));
      along = mul(halfLength, sub(dot(qL, alongL, qR, alongR), alongDamping));
    }
    const pushL = mul(halfLength, add(add(carried, pressureJump), mul(g, slopeL)));
    const pushR = mul(halfLength, add(sub(pressureJump, carried), mul(g, slopeR)));

    const xL = sub(mul(pushL, nx), mul(along, ny));
    const yL = dot(pushL, ny, along, nx);
    const xR = dot(pushR, nx, along, ny);
    const yR = sub(mul(pushR, ny), mul(along, nx));
    v128.store64_lane(masses + indexAt(pair, 4) * 8, mass, 0);
    v128.store64_lane(masses + indexAt(pair, 5) * 8, mass, 1);
    v128.store64_lane(masses + indexAt(pair, 6) * 8, f64x2.neg(mass), 0);
    v128.store64_lane(masses + indexAt(pair, 7) * 8, f64x2.neg(mass), 1);
    v128.store(momenta + indexAt(pair, 4) * 16, firsts(xL, yL));
    v128.store(momenta + indexAt(pair, 5) * 16, seconds(xL, yL));
    v128.store(momenta + indexAt(pair, 6) * 16, firsts(xR, yR));
    v128.store(momenta + indexAt(pair, 7) * 16, seconds(xR, yR));
  }
}
