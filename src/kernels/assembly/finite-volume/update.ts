// The conservative update of a stage (Ortega and others, 2011, equation 18), with F the fluxes of mass and momentum:
//
//   h' = h − (Δt / A) Σ F_h        h' u' = h u − (Δt / A) Σ F_hu
//
// Each node sums its half-edges in their fixed order. Walls, friction and a bound on the speed of thin water follow.
import { add, both, lengthSquared, mul, seconds, sub } from "../simd";
import { stepOf } from "./blocks";
import {
  Cell,
  cellAt,
  desingularisationDepthOf,
  dryDepthOf,
  firstHalfEdgeOf,
  gravityOf,
  hasFriction,
  holdsWaterAt,
  MomentumFlux,
  massFluxAt,
  momentumFluxAt,
  neighbourOf,
  Predicted,
  predictedAt,
  State,
  stateAt,
  wallOf,
} from "./fields.generated";
import { frictionCoefficientOf, setFrictionCoefficient, withFriction } from "./friction";
import { alongWall } from "./wall";

/** Squared speeds under this (m²/s²) become zero: ahead of a wave they would decay into slow subnormal numbers. */
export const UNDERFLOW: f64 = 1e-100;

/** Each part is a loop of its own, so that the processor can work on several nodes' roots and quotients at once. */
export function updateNodes(context: usize, block: usize, begin: usize, end: usize, velocities: usize): void {
  let wet = applyFluxes(context, begin, end, velocities);
  store<bool>(holdsWaterAt(context, block), wet !== 0);
  if (hasFriction(context)) {
    for (let left = wet; left !== 0; left &= left - 1) setFrictionCoefficient(context, begin + ctz(left));
    for (let left = wet; left !== 0; left &= left - 1) {
      const node = begin + ctz(left);
      const at = velocities + ctz(left) * sizeof<v128>();
      v128.store(at, withFriction(v128.load(at), stepOf(context, node) * frictionCoefficientOf(context, node)));
    }
  }
  for (; wet !== 0; wet &= wet - 1) {
    setBoundedVelocity(context, begin + ctz(wet), v128.load(velocities + ctz(wet) * sizeof<v128>()));
  }
}

/** Sets the depths, and leaves the wet nodes' new velocities in scratch space. Returns a bit for each wet node. */
function applyFluxes(context: usize, begin: usize, end: usize, velocities: usize): u32 {
  const masses = massFluxAt(context, 0);
  const momenta = momentumFluxAt(context, 0);
  let wet: u32 = 0;

  for (let node = begin; node < end; node++) {
    let mass: f64 = 0;
    let momentum = both(0);
    for (
      let halfEdge = firstHalfEdgeOf(context, node), to = firstHalfEdgeOf(context, node + 1);
      halfEdge < to;
      halfEdge++
    ) {
      mass += load<f64>(masses + halfEdge * sizeof<f64>());
      momentum = add(momentum, v128.load(momenta + halfEdge * MomentumFlux.Bytes));
    }
    const state = stateAt(context, node);
    const cell = cellAt(context, node);
    const step = stepOf(context, node);
    const stepPerArea = step * load<f64>(cell, Cell.InverseArea);
    const depth = load<f64>(state, State.Depth) - stepPerArea * mass;
    store<f64>(state, depth, State.Depth);
    store<f64>(state, depth + load<f64>(cell, Cell.Bed), State.Surface);
    // Written so that NaN counts as wet, and is reported.
    if (depth <= dryDepthOf(context)) {
      v128.store(state, both(0), State.U);
      continue;
    }

    wet |= 1 << (<u32>(node - begin));
    let velocity = v128.load(state, State.U);
    const divisor = desingularisationDepthOf(context, node);
    const force = sub(mul(both(mass), velocity), momentum);
    if (divisor > depth) {
      // The surface's slope acts on the whole desingularisation depth, so that a thin edge accelerates as it should.
      const own = predictedAt(context, node);
      const slope = seconds(v128.load(own, Predicted.DepthX), v128.load(own, Predicted.DepthY));
      const weight = mul(both(gravityOf(context) * step * (divisor - depth)), slope);
      velocity = add(velocity, f64x2.div(sub(mul(both(stepPerArea), force), weight), both(divisor)));
    } else velocity = add(velocity, mul(both(stepPerArea / depth), force));
    v128.store(velocities + (node - begin) * sizeof<v128>(), alongWall(velocity, wallOf(context, node)));
  }
  return wet;
}

function setBoundedVelocity(context: usize, node: usize, velocity: v128): void {
  const state = stateAt(context, node);
  const criticalSquared = gravityOf(context) * load<f64>(state, State.Depth);
  const speedSquared = lengthSquared(velocity);
  let bounded = speedSquared < UNDERFLOW ? both(0) : velocity;
  if (speedSquared > criticalSquared) {
    const beforeSquared = lengthSquared(v128.load(state, State.U));
    if (speedSquared > beforeSquared) {
      const bound = max(sqrt(max(criticalSquared, beforeSquared)), fastestSignalAround(context, node));
      if (speedSquared > bound * bound) bounded = mul(velocity, both(bound / sqrt(speedSquared)));
    }
  }
  v128.store(state, bounded, State.U);
}

/**
 * The speed that thin, fast water may gain: that of the fastest signal from a deeper neighbour, after its fall to
 * this node. A film's velocity is a ratio of two vanishing numbers, and would otherwise set the time step.
 * With no deeper neighbour, the speed is bounded by the node's own predicted value.
 */
function fastestSignalAround(context: usize, node: usize): f64 {
  const g = gravityOf(context);
  const own = predictedAt(context, node);
  let fastest: f64 = 0;
  for (let halfEdge = firstHalfEdgeOf(context, node); halfEdge < firstHalfEdgeOf(context, node + 1); halfEdge++) {
    const other = predictedAt(context, neighbourOf(context, halfEdge));
    if (load<f64>(other, Predicted.Depth) <= load<f64>(own, Predicted.Depth)) continue;
    fastest = max(fastest, signalOf(other, g, max<f64>(0, bedOf(other) - bedOf(own))));
  }
  return fastest > 0 ? fastest : signalOf(own, g, 0);
}

function bedOf(predicted: usize): f64 {
  return load<f64>(predicted, Predicted.Surface) - load<f64>(predicted, Predicted.Depth);
}

function signalOf(predicted: usize, g: f64, fall: f64): f64 {
  const speedSquared = lengthSquared(v128.load(predicted, Predicted.U));
  return sqrt(speedSquared + 2 * g * fall) + sqrt(g * load<f64>(predicted, Predicted.Depth));
}
