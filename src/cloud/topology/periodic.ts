import { InputError, showPlace } from "../../errors.js";
import type { Cloud } from "../cloud.js";

/** Nodes on opposite sides match when they are within this fraction of the side's length of each other. */
const MATCH = 1e-6;

/** For each node, the node that stands for it: itself, or its periodic image. */
export function representatives(cloud: Cloud, periodic: { readonly x?: boolean; readonly y?: boolean }): Uint32Array {
  const representative = Uint32Array.from({ length: cloud.count }, (_, i) => i);
  const join = (low: string, high: string, along: Float64Array): void => {
    const [lows, highs] = [low, high].map((name) =>
      [...new Set(cloud.boundary.faces.filter((face) => face.name === name).map((face) => face.node))].sort(
        (a, b) => along[a] - along[b],
      ),
    );
    const tolerance = MATCH * (along[lows[lows.length - 1]] - along[lows[0]]);
    for (let k = 0; k < Math.max(lows.length, highs.length); k++) {
      if (!(Math.abs(along[lows[k]] - along[highs[k]]) <= tolerance)) {
        const node = along[lows[k]] < along[highs[k]] ? lows[k] : (highs[k] ?? lows[k]);
        const place = showPlace(cloud.x[node], cloud.y[node]);
        throw new InputError(`${low} and ${high} are periodic, but the node at ${place} has no twin opposite it`);
      }
      representative[highs[k]] = representative[lows[k]];
    }
  };
  if (periodic.x) join("west", "east", cloud.y);
  if (periodic.y) join("south", "north", cloud.x);
  return representative;
}

/** Whether a named part of the boundary is a periodic side, and so no boundary at all. */
export function isJoined({ periodic }: Cloud, name: string): boolean {
  return Boolean(
    name === "west" || name === "east" ? periodic?.x : (name === "south" || name === "north") && periodic?.y,
  );
}
