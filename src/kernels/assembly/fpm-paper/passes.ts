// The step of `fpm:paper` around its right-hand side. Equations (22) and (24) of Ortega and others (2011):
//
//   Û^(k) = Ûⁿ + α_k Δt R(U^(k−1)),        Σ_j N_j(x_i) U_j = Û_i
//
// The paper has no wetting and drying, so the finite-volume scheme keeps the boundary and a band along the shore.
import {
  alongWallAt,
  dryDepthOf,
  endOfBlock,
  frictionCoefficientOf,
  hasFriction,
  heightsOf,
  isActive,
  markOverwritten,
  setWater,
  stepOf,
  velocityOf,
  withFriction,
} from "../finite-volume/operations";
import { BLOCK_NODES, CHUNK_BLOCKS, Job } from "../layout";
import { add, both, first, greater, lesser, mul, second, sub } from "../simd";
import {
  cloudNodeOf,
  currentAt,
  Entry,
  entryAt,
  fallbackOf,
  firstEntryOf,
  hasFallbackOf,
  isExcludedOf,
  iterateOf,
  nextIterateOf,
  rightHandSideAt,
  roleAt,
  roleOf,
  Start,
  stageFractionOf,
  startAt,
} from "./fields.generated";
import { findChange, findGradients } from "./rates";
import { Role } from "./roles";

/** A cloud is at the shore if its least depth is under these fractions of the relief of its bed, or of its greatest depth. */
const RELIEF_FRACTION: f64 = 1;
const DEPTH_FRACTION: f64 = 0.05;

/** A stream on a slope needs only this fraction of the relief, if its depth is even to this ratio. A film has less. */
const STREAM_FRACTION: f64 = 0.25;
const EVEN_DEPTH: f64 = 1.5;

export function paperChunk(job: i32, context: usize, chunk: usize): void {
  const fallback = fallbackOf(context);
  for (let block = chunk * CHUNK_BLOCKS; block < (chunk + 1) * CHUNK_BLOCKS; block++) {
    if (!isActive(fallback, block)) continue;
    for (let node = block * BLOCK_NODES, end = endOfBlock(fallback, block); node < end; node++) {
      const isSolved = roleOf(context, node) === Role.Solved;
      if (job === Job.WlsqStart) start(context, node);
      else if (job === Job.WlsqGradients) findGradients(context, node);
      else if (job === Job.WlsqChanges && isSolved) findChange(context, node);
      else if (job === Job.WlsqChanges) followFallback(context, node);
      else if (job === Job.WlsqRelax) relax(context, node, isSolved);
      else if (job === Job.WlsqStage) takeStage(context, node, isSolved);
      else commit(context, node, isSolved);
    }
  }
}

function dischargeOf(fallback: usize, node: usize): v128 {
  return mul(both(first(heightsOf(fallback, node))), velocityOf(fallback, node));
}

function setRecord(record: usize, heights: v128, discharge: v128): void {
  v128.store(record, heights, Start.Depth);
  v128.store(record, discharge, Start.DischargeX);
}

function start(context: usize, node: usize): void {
  const fallback = fallbackOf(context);
  setRecord(startAt(context, node), heightsOf(fallback, node), dischargeOf(fallback, node));
  setRecord(currentAt(context, node), heightsOf(fallback, node), dischargeOf(fallback, node));

  // Depth, and bed.
  let low = both(Infinity);
  let high = both(-Infinity);
  for (let k = firstEntryOf(context, node), end = firstEntryOf(context, node + 1); k < end; k++) {
    const other = heightsOf(fallback, cloudNodeOf(context, k));
    const column = f64x2(first(other), second(other) - first(other));
    low = lesser(low, column);
    high = greater(high, column);
  }
  const fraction = first(high) < EVEN_DEPTH * first(low) ? STREAM_FRACTION : RELIEF_FRACTION;
  const relief = fraction * (second(high) - second(low));
  const needed = hasFallbackOf(context) * max(relief, DEPTH_FRACTION * first(high));
  const isDeep = first(high) > 0 && first(low) > max(needed, dryDepthOf(fallback));
  const isExcluded = isExcludedOf(context, node) > 0;
  store<u8>(roleAt(context, node), isDeep ? (isExcluded ? Role.Boundary : Role.Solved) : Role.Shore);
}

/** A node that the finite-volume scheme takes is interpolated linearly in time towards that scheme's result. */
function followFallback(context: usize, node: usize): void {
  const fallback = fallbackOf(context);
  const before = startAt(context, node);
  const fraction = both(stageFractionOf(context));
  setRecord(
    rightHandSideAt(context, node),
    mul(fraction, both(first(heightsOf(fallback, node)) - load<f64>(before, Start.Depth))),
    mul(fraction, sub(dischargeOf(fallback, node), v128.load(before, Start.DischargeX))),
  );
}

/** One Jacobi iteration on M ΔU = ΔÛ. Unlike Gauss–Seidel, it does not depend on the threads. */
function relax(context: usize, node: usize, isSolved: bool): void {
  let heights = v128.load(rightHandSideAt(context, node), Start.Depth);
  let discharge = v128.load(rightHandSideAt(context, node), Start.DischargeX);
  if (isSolved) {
    const own = firstEntryOf(context, node);
    for (let k = own + 1, end = firstEntryOf(context, node + 1); k < end; k++) {
      const other = iterateOf(context) + cloudNodeOf(context, k) * Start.Bytes;
      const shape = v128.load64_splat(entryAt(context, k), Entry.Shape);
      heights = sub(heights, mul(shape, v128.load(other, Start.Depth)));
      discharge = sub(discharge, mul(shape, v128.load(other, Start.DischargeX)));
    }
    const inverseDiagonal = both(1 / load<f64>(entryAt(context, own), Entry.Shape));
    heights = mul(heights, inverseDiagonal);
    discharge = mul(discharge, inverseDiagonal);
  }
  setRecord(nextIterateOf(context) + node * Start.Bytes, heights, discharge);
}

function takeStage(context: usize, node: usize, isSolved: bool): void {
  const fallback = fallbackOf(context);
  const before = startAt(context, node);
  const change = iterateOf(context) + node * Start.Bytes;
  const heights = add(v128.load(before, Start.Depth), v128.load(change, Start.Depth));
  let discharge = add(v128.load(before, Start.DischargeX), v128.load(change, Start.DischargeX));
  if (isSolved && hasFriction(fallback)) {
    const resistance = stageFractionOf(context) * stepOf(fallback, node) * frictionCoefficientOf(fallback, node);
    discharge = withFriction(discharge, resistance / first(heights));
  }
  setRecord(currentAt(context, node), heights, isSolved ? alongWallAt(fallback, node, discharge) : discharge);
}

function commit(context: usize, node: usize, isSolved: bool): void {
  markOverwritten(fallbackOf(context), node, isSolved);
  if (!isSolved) return;
  const depth = load<f64>(currentAt(context, node), Start.Depth);
  const velocity = f64x2.div(v128.load(currentAt(context, node), Start.DischargeX), both(depth));
  // A depth below zero here is a blow-up, and must be reported as one.
  setWater(fallbackOf(context), node, depth > 0 ? depth : NaN, velocity);
}
