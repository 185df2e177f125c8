// MUSCL reconstruction with Hancock's predictor (van Leer, 1984): limited gradients of depth h, surface η and velocity
// at each node, and the node's state a part of the step ahead, from
//
//   ∂h/∂t = ∂η/∂t = −u·∇h − h ∇·u        ∂u/∂t = −(u·∇)u − g ∇η − friction
import { add, both, dot, first, firsts, lesser, mul, second, seconds, sub } from "../simd";
import { stepOf } from "./blocks";
import {
  dryDepthOf,
  gravityOf,
  hasFriction,
  Predicted,
  predictedAt,
  predictorOf,
  State,
  stateAt,
  wallOf,
} from "./fields.generated";
import { frictionCoefficientOf, withFriction } from "./friction";
import { fitGradients } from "./gradients";
import { limitGradients } from "./limit";
import { alongWall } from "./wall";

export function reconstruct(context: usize, begin: usize, end: usize, ranges: usize): void {
  fitGradients(context, begin, end, ranges);
  limitGradients(context, begin, end, ranges);
  predictStates(context, begin, end);
}

function predictStates(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    const heights = v128.load(stateAt(context, node), State.Depth);
    const own = predictedAt(context, node);
    if (first(heights) <= dryDepthOf(context)) {
      v128.store(own, f64x2.replace_lane(heights, 0, 0), Predicted.Depth);
      for (let at = own + Predicted.U; at < own + Predicted.Bytes; at += sizeof<v128>()) v128.store(at, both(0));
      continue;
    }
    const velocity = v128.load(stateAt(context, node), State.U);
    const heightX = v128.load(own, Predicted.DepthX);
    const heightY = v128.load(own, Predicted.DepthY);
    const velocityX = v128.load(own, Predicted.UX);
    const velocityY = v128.load(own, Predicted.UY);
    const ahead = predictorOf(context) * stepOf(context, node);
    const u = firsts(velocity, velocity);
    const v = seconds(velocity, velocity);
    const divergence = first(dot(u, heightX, v, heightY)) + first(heights) * (first(velocityX) + second(velocityY));
    const fall = lesser(both(ahead * divergence), firsts(heights, heights));
    const deceleration = add(dot(u, velocityX, v, velocityY), mul(both(gravityOf(context)), seconds(heightX, heightY)));
    let predicted = alongWall(sub(velocity, mul(both(ahead), deceleration)), wallOf(context, node));
    if (hasFriction(context)) {
      predicted = withFriction(predicted, ahead * frictionCoefficientOf(context, node));
    }
    v128.store(own, sub(heights, fall), Predicted.Depth);
    v128.store(own, predicted, Predicted.U);
  }
}
