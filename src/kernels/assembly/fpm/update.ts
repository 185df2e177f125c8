// Last pass: each node sums its slots, in their fixed order, and takes the whole step. It then bounds its speed, feels
// the wall and the friction, keeps its maxima, and reports how short the next step must be.
import { addressOf, indexAt, numberOf } from "../context";
import { BLOCK_NODES, CHUNK_BLOCKS, Fpm, HOLDS_WATER, TAKES_INFLOW } from "../layout";
import { add, both, first, greater, lengthSquared, mul, second, seconds, sub } from "../simd";
import { endOfBlock, isAwake, stepOf } from "./blocks";
import { alongWall, withFriction } from "./velocity";

/** Squared speeds under this (m²/s²) become zero: ahead of a wave they would decay into slow subnormal numbers. */
const UNDERFLOW: f64 = 1e-100;

export function updateChunk(context: usize, chunk: usize): void {
  const report = addressOf(context, Fpm.ChunkRate) + chunk * 16;
  v128.store(report, both(0));
  for (let block = chunk * CHUNK_BLOCKS; block < (chunk + 1) * CHUNK_BLOCKS; block++) {
    if (!isAwake(context, block)) continue;
    const isWet = updateNodes(context, block * BLOCK_NODES, endOfBlock(context, block), report);
    const flags = addressOf(context, Fpm.BlockFlags) + block;
    store<u8>(flags, (load<u8>(flags) & TAKES_INFLOW) | (isWet ? HOLDS_WATER : 0));
  }
}

function updateNodes(context: usize, begin: usize, end: usize, report: usize): bool {
  const starts = addressOf(context, Fpm.SlotStart);
  const masses = addressOf(context, Fpm.SlotMass);
  const momenta = addressOf(context, Fpm.SlotMomentum);
  const g = numberOf(context, Fpm.Gravity);
  let isWet = false;

  for (let node = begin; node < end; node++) {
    let mass: f64 = 0;
    let momentum = both(0);
    for (let slot = indexAt(starts, node), to = indexAt(starts, node + 1); slot < to; slot++) {
      mass += load<f64>(masses + slot * 8);
      momentum = add(momentum, v128.load(momenta + slot * 16));
    }
    const state = addressOf(context, Fpm.State) + node * 32;
    const cell = addressOf(context, Fpm.Cell) + node * 24;
    const step = stepOf(context, node);
    const share = step * load<f64>(cell, 8);
    const depth = load<f64>(state) - share * mass;
    let flow = both(0);

    // Written so that NaN counts as wet, and is reported.
    if (!(depth <= numberOf(context, Fpm.DryDepth))) {
      isWet = true;
      const oldFlow = v128.load(state, 16);
      const inertia = load<f64>(addressOf(context, Fpm.Inertia) + node * 8);
      const gain = sub(mul(both(mass), oldFlow), momentum);
      if (inertia > depth) {
        // The weight of the water that is added for inertia's sake pulls down the surface's slope like the rest.
        const half = addressOf(context, Fpm.Half) + node * 96;
        const pull = mul(both(g * step * (inertia - depth)), seconds(v128.load(half, 32), v128.load(half, 48)));
        flow = add(oldFlow, f64x2.div(sub(mul(both(share), gain), pull), both(inertia)));
      } else flow = add(oldFlow, mul(both(share / depth), gain));
      flow = alongWall(flow, indexAt(addressOf(context, Fpm.Wall), node));
      if (numberOf(context, Fpm.HasFriction) > 0) {
        const friction = addressOf(context, Fpm.Friction) + node * 16;
        const drag = load<f64>(friction) / (numberOf(context, Fpm.IsChezy) > 0 ? depth : depth * Math.cbrt(depth));
        store<f64>(friction, drag, 8);
        flow = withFriction(flow, step * drag);
      }
      let speedSquared = lengthSquared(flow);
      if (speedSquared > g * depth && speedSquared > lengthSquared(oldFlow)) {
        const bound = max(sqrt(max(g * depth, lengthSquared(oldFlow))), fastestSignalAround(context, node));
        if (speedSquared > bound * bound) flow = mul(flow, both(bound / sqrt(speedSquared)));
        speedSquared = lengthSquared(flow);
      }
      if (speedSquared < UNDERFLOW) flow = both(0);

      if (depth > numberOf(context, Fpm.WetDepth)) {
        const peaks = addressOf(context, Fpm.Peaks) + node * 16;
        v128.store(peaks, greater(v128.load(peaks), f64x2(depth, speedSquared)));
      }
      const speeds = f64x2.sqrt(f64x2(g * depth, speedSquared));
      const rate = (first(speeds) + second(speeds)) * load<f64>(cell, 16);
      if (!(rate <= load<f64>(report))) v128.store(report, f64x2(rate >= 0 ? rate : Infinity, <f64>node));
    }

    store<f64>(state, depth);
    store<f64>(state, depth + load<f64>(cell), 8);
    v128.store(state, flow, 16);
    store<f64>(addressOf(context, Fpm.Depth) + node * 8, depth);
    store<f64>(addressOf(context, Fpm.U) + node * 8, first(flow));
    store<f64>(addressOf(context, Fpm.V) + node * 8, second(flow));
  }
  return isWet;
}

/**
 * The speed that thin, fast water may gain: that of the fastest signal from a deeper neighbour, after its fall to
 * this node. A film's velocity is a ratio of two vanishing numbers, and would otherwise set the time step.
 * Water that is deeper than all around it answers to itself, half a step ago.
 */
function fastestSignalAround(context: usize, node: usize): f64 {
  const halves = addressOf(context, Fpm.Half);
  const starts = addressOf(context, Fpm.SlotStart);
  const g = numberOf(context, Fpm.Gravity);
  const own = halves + node * 96;
  let fastest: f64 = 0;
  for (let slot = indexAt(starts, node); slot < indexAt(starts, node + 1); slot++) {
    const other = halves + indexAt(addressOf(context, Fpm.SlotNode), slot) * 96;
    if (load<f64>(other) <= load<f64>(own)) continue;
    fastest = max(fastest, signalOf(other, g, max<f64>(0, bedOf(other) - bedOf(own))));
  }
  return fastest > 0 ? fastest : signalOf(own, g, 0);
}

function bedOf(half: usize): f64 {
  return load<f64>(half, 8) - load<f64>(half);
}

function signalOf(half: usize, g: f64, fall: f64): f64 {
  return sqrt(lengthSquared(v128.load(half, 16)) + 2 * g * fall) + sqrt(g * load<f64>(half));
}
