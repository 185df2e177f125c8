import { leftOf } from "./polygon.js";

/** Whether the circle through three points has at most this radius. Points on a line have none. */
export function passesAlpha(ax: number, ay: number, bx: number, by: number, cx: number, cy: number, radius: number): boolean {
  const sides = Math.hypot(bx - ax, by - ay) * Math.hypot(cx - bx, cy - by) * Math.hypot(ax - cx, ay - cy);
  return sides > 0 && sides <= 2 * radius * Math.abs(leftOf(ax, ay, bx, by, cx, cy));
}
