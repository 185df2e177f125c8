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
import { setFrictionCoefficient, withFriction } from "./friction";
import { alongWall } from "./wall";

/** Squared speeds under this (m²/s²) become zero: ahead of a wave they would decay into slow subnormal numbers. */
export const UNDERFLOW: f64 = 1e-100;

export function updateNodes(context: usize, block: usize, begin: usize, end: usize): void {
  const masses = massFluxAt(context, 0);
  const momenta = momentumFluxAt(context, 0);
  const g = gravityOf(context);
  let holdsWater = false;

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
    let velocity = both(0);

    // Written so that NaN counts as wet, and is reported.
    if (!(depth <= dryDepthOf(context))) {
      holdsWater = true;
      const before = v128.load(state, State.U);
      const divisor = desingularisationDepthOf(context, node);
      const force = sub(mul(both(mass), before), momentum);
      if (divisor > depth) {
        // The surface's slope acts on the whole desingularisation depth, so that a thin edge accelerates as it should.
        const own = predictedAt(context, node);
        const slope = seconds(v128.load(own, Predicted.DepthX), v128.load(own, Predicted.DepthY));
        const weight = mul(both(g * step * (divisor - depth)), slope);
        velocity = add(before, f64x2.div(sub(mul(both(stepPerArea), force), weight), both(divisor)));
      } else velocity = add(before, mul(both(stepPerArea / depth), force));
      velocity = alongWall(velocity, wallOf(context, node));
      if (hasFriction(context)) velocity = withFriction(velocity, step * setFrictionCoefficient(context, node, depth));
      const speedSquared = lengthSquared(velocity);
      if (speedSquared > g * depth && speedSquared > lengthSquared(before)) {
        const bound = max(sqrt(max(g * depth, lengthSquared(before))), fastestSignalAround(context, node));
        if (speedSquared > bound * bound) velocity = mul(velocity, both(bound / sqrt(speedSquared)));
      }
      if (speedSquared < UNDERFLOW) velocity = both(0);
    }

    store<f64>(state, depth, State.Depth);
    store<f64>(state, depth + load<f64>(cell, Cell.Bed), State.Surface);
    v128.store(state, velocity, State.U);
  }
  store<bool>(holdsWaterAt(context, block), holdsWater);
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
