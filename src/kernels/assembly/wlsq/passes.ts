// The step of `fpm:paper` around its right-hand side: who solves each node, the mass matrix (24), and the stages (22).
import { addressOf, indexAt, numberOf } from "../context";
import { endOfBlock, isAwake, stepOf } from "../fpm/blocks";
import { withFriction } from "../fpm/velocity";
import { BLOCK_NODES, CHUNK_BLOCKS, Fpm, Job } from "../layout";
import { add, both, first, firsts, greater, lesser, mul, second, sub } from "../simd";
import { ENTRY_WORDS, Role, Wlsq } from "./layout";
import { findChange, findGradients } from "./rates";

/** A cloud is at the shore if its least depth is under these shares of the relief of its bed, or of its greatest depth. */
const RELIEF_SHARE: f64 = 1;
const DEPTH_SHARE: f64 = 0.05;

export function wlsqChunk(job: i32, context: usize, chunk: usize): void {
  const upwind = addressOf(context, Wlsq.Context);
  for (let block = chunk * CHUNK_BLOCKS; block < (chunk + 1) * CHUNK_BLOCKS; block++) {
    if (!isAwake(upwind, block)) continue;
    for (let node = block * BLOCK_NODES, end = endOfBlock(upwind, block); node < end; node++) {
      const isSolved = load<u8>(addressOf(context, Wlsq.Roles) + node) === Role.Solved;
      if (job === Job.WlsqStart) start(context, node);
      else if (job === Job.WlsqGradients) findGradients(context, node);
      else if (job === Job.WlsqChanges && isSolved) findChange(context, node);
      else if (job === Job.WlsqChanges) followUpwind(context, node);
      else if (job === Job.WlsqRelax) relax(context, node, isSolved);
      else if (job === Job.WlsqStage) takeStage(context, node, isSolved);
      else if (isSolved) commit(context, node);
    }
  }
}

function stateOf(context: usize, node: usize): usize {
  return addressOf(addressOf(context, Wlsq.Context), Fpm.State) + 32 * node;
}

function dischargeOf(state: usize): v128 {
  return mul(v128.load64_splat(state), v128.load(state, 16));
}

function setRecord(context: usize, word: i32, node: usize, level: v128, discharge: v128): void {
  v128.store(addressOf(context, word) + 32 * node, level);
  v128.store(addressOf(context, word) + 32 * node, discharge, 16);
}

function start(context: usize, node: usize): void {
  const state = stateOf(context, node);
  setRecord(context, Wlsq.Start, node, v128.load(state), dischargeOf(state));
  setRecord(context, Wlsq.Now, node, v128.load(state), dischargeOf(state));

  // Depth, and bed.
  let least = both(Infinity);
  let most = both(-Infinity);
  const starts = addressOf(context, Wlsq.CloudStart);
  for (let k = indexAt(starts, node), end = indexAt(starts, node + 1); k < end; k++) {
    const other = stateOf(context, indexAt(addressOf(context, Wlsq.CloudNode), k));
    const column = f64x2(load<f64>(other), load<f64>(other, 8) - load<f64>(other));
    least = lesser(least, column);
    most = greater(most, column);
  }
  const needed = max(RELIEF_SHARE * (second(most) - second(least)), DEPTH_SHARE * first(most));
  const isDeep =
    first(most) > 0 && first(least) > max(needed, numberOf(addressOf(context, Wlsq.Context), Fpm.DryDepth));
  const isBarred = load<u8>(addressOf(context, Wlsq.Barred) + node) > 0;
  store<u8>(addressOf(context, Wlsq.Roles) + node, isDeep ? (isBarred ? Role.Boundary : Role.Solved) : Role.Shore);
}

/** A node that the upwind scheme takes goes in a straight line to that scheme's result. */
function followUpwind(context: usize, node: usize): void {
  const state = stateOf(context, node);
  const before = addressOf(context, Wlsq.Start) + 32 * node;
  const share = both(numberOf(context, Wlsq.Share));
  const deepening = mul(share, both(load<f64>(state) - load<f64>(before)));
  setRecord(context, Wlsq.Target, node, deepening, mul(share, sub(dischargeOf(state), v128.load(before, 16))));
}

/** One of Jacobi's iterations on M ΔU = ΔÛ. Unlike Gauss and Seidel's, they do not depend on the threads. */
function relax(context: usize, node: usize, isSolved: bool): void {
  const target = addressOf(context, Wlsq.Target) + 32 * node;
  let level = v128.load(target);
  let discharge = v128.load(target, 16);
  if (isSolved) {
    const starts = addressOf(context, Wlsq.CloudStart);
    const entries = addressOf(context, Wlsq.CloudEntries);
    const own = indexAt(starts, node);
    for (let k = own + 1, end = indexAt(starts, node + 1); k < end; k++) {
      const guess = addressOf(context, Wlsq.Guess) + 32 * indexAt(addressOf(context, Wlsq.CloudNode), k);
      const shape = v128.load64_splat(entries + k * (8 * ENTRY_WORDS), 32);
      level = sub(level, mul(shape, v128.load(guess)));
      discharge = sub(discharge, mul(shape, v128.load(guess, 16)));
    }
    const perShape = both(1 / load<f64>(entries + own * (8 * ENTRY_WORDS), 32));
    level = mul(level, perShape);
    discharge = mul(discharge, perShape);
  }
  setRecord(context, Wlsq.Better, node, level, discharge);
}

function takeStage(context: usize, node: usize, isSolved: bool): void {
  const upwind = addressOf(context, Wlsq.Context);
  const before = addressOf(context, Wlsq.Start) + 32 * node;
  const change = addressOf(context, Wlsq.Guess) + 32 * node;
  const level = add(v128.load(before), v128.load(change));
  let discharge = add(v128.load(before, 16), v128.load(change, 16));
  if (isSolved && numberOf(upwind, Fpm.HasFriction) > 0) {
    const drag = load<f64>(addressOf(upwind, Fpm.Friction) + 16 * node, 8);
    discharge = withFriction(discharge, (numberOf(context, Wlsq.Share) * stepOf(upwind, node) * drag) / first(level));
  }
  setRecord(context, Wlsq.Now, node, level, discharge);
}

function commit(context: usize, node: usize): void {
  const now = addressOf(context, Wlsq.Now) + 32 * node;
  const level = v128.load(now);
  // A depth below zero here is a blow-up, and must be reported as one.
  v128.store(stateOf(context, node), first(level) > 0 ? level : both(NaN));
  v128.store(stateOf(context, node), f64x2.div(v128.load(now, 16), firsts(level, level)), 16);
}
