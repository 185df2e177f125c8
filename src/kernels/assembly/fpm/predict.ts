// First pass: limited gradients of depth h, surface w and velocity at each node, and the node half a step on.
//
//   h' = w' = −u·∇h − h ∇·u        u' = −(u·∇)u − g ∇w − friction
import { addressOf, indexAt, numberOf } from "../context";
import { BLOCK_NODES, CHUNK_BLOCKS, Fpm } from "../layout";
import { add, both, dot, first, firsts, lesser, mul, second, seconds, sub } from "../simd";
import { endOfBlock, stepOf, wake } from "./blocks";
import { fitNodes } from "./fit";
import { limitNodes } from "./limit";
import { alongWall, withFriction } from "./velocity";

export function predictChunk(context: usize, chunk: usize, ranges: usize): void {
  for (let block = chunk * CHUNK_BLOCKS; block < (chunk + 1) * CHUNK_BLOCKS; block++) {
    if (!wake(context, block)) continue;
    const begin = block * BLOCK_NODES;
    const end = endOfBlock(context, block);
    fitNodes(context, begin, end, ranges);
    limitNodes(context, begin, end, ranges);
    predictNodes(context, begin, end);
  }
}

function predictNodes(context: usize, begin: usize, end: usize): void {
  const states = addressOf(context, Fpm.State);
  for (let node = begin; node < end; node++) {
    const level = v128.load(states + node * 32);
    const half = addressOf(context, Fpm.Half) + node * 96;
    if (first(level) <= numberOf(context, Fpm.DryDepth)) {
      v128.store(half, f64x2.replace_lane(level, 0, 0));
      for (let at: usize = 16; at < 96; at += 16) v128.store(half + at, both(0));
      continue;
    }
    const flow = v128.load(states + node * 32, 16);
    const levelX = v128.load(half, 32);
    const levelY = v128.load(half, 48);
    const flowX = v128.load(half, 64);
    const flowY = v128.load(half, 80);
    const halfStep = numberOf(context, Fpm.PredictedShare) * stepOf(context, node);
    const u = firsts(flow, flow);
    const v = seconds(flow, flow);
    const sinking = first(dot(u, levelX, v, levelY)) + first(level) * (first(flowX) + second(flowY));
    const sunk = lesser(both(halfStep * sinking), firsts(level, level));
    const slowing = add(dot(u, flowX, v, flowY), mul(both(numberOf(context, Fpm.Gravity)), seconds(levelX, levelY)));
    let halfFlow = alongWall(sub(flow, mul(both(halfStep), slowing)), indexAt(addressOf(context, Fpm.Wall), node));
    if (numberOf(context, Fpm.HasFriction) > 0) {
      halfFlow = withFriction(halfFlow, halfStep * load<f64>(addressOf(context, Fpm.Friction) + node * 16, 8));
    }
    v128.store(half, sub(level, sunk));
    v128.store(half, halfFlow, 16);
  }
}
