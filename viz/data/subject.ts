/** Gathers what a picture of some runs needs at one time. */
import { bisectRight } from "d3-array";
import { type NodeStencil, type StoredWater, shorelineOf } from "strandline";
import { RUN_COLOURS, type Subject } from "../picture/picture.js";
import type { ViewState } from "../state.js";
import { COLOURINGS, sharedRange } from "./colourings.js";
import { type HighWater, nearestNode, type Run, remembered, type Shown } from "./run.js";

/** Times that differ by less than this fraction are one: two runs reach the same time by different sums. */
const SAME_TIME = 1e-9;

export const frameAt = (times: readonly number[], time: number): number =>
  Math.max(0, bisectRight(times, time * (1 + SAME_TIME)) - 1);

/** The times at which any of the runs has a frame. */
export function timesOf(runs: readonly Run[]): number[] {
  const all = runs.flatMap(({ progress }) => progress.times).sort((a, b) => a - b);
  return all.filter((time, k) => k === 0 || time > all[k - 1] * (1 + SAME_TIME));
}

export const lineColourOf = (index: number): string => RUN_COLOURS[index % RUN_COLOURS.length];

const shoreOf = remembered((water: StoredWater, run: Run) => shorelineOf(water, run.wetDepth));
const highWaterOf = remembered((highest: HighWater, { wetDepth }: Run) =>
  shorelineOf({ ...highest, u: highest.depth, v: highest.depth }, wetDepth),
);

export interface Gathered extends Subject {
  readonly stencil?: NodeStencil;
}

export async function gather(runs: readonly Run[], state: ViewState, time: number): Promise<Gathered> {
  const asked = Object.hasOwn(COLOURINGS, state.colour) ? COLOURINGS[state.colour] : undefined;
  const colouring = asked && runs.some(asked.isIn) ? asked : COLOURINGS.surface;
  let stencil: NodeStencil | undefined;

  const pickedIn = async (run: Run, water: StoredWater): Promise<Shown["picked"]> => {
    const [index, x, y] = state.pick ?? [];
    const node = runs[index] === run ? nearestNode(water.mesh, x, y) : -1;
    if (node < 0) return undefined;
    stencil = (await import("./stencil.js")).stencilOf(run, water, node);
    return { node, stencil: stencil?.nodes ?? [] };
  };
  const shown = await Promise.all(
    runs.map(async (run, index): Promise<Shown> => {
      const { times, highWater } = run.progress;
      const water = await run.water(frameAt(times, time));
      return {
        run,
        water,
        shoreline: shoreOf(water, run),
        highWater: highWater ? highWaterOf(highWater, run) : [],
        values: colouring.isIn(run) ? await colouring.valuesOf(water, run) : water.depth.map(() => Number.NaN),
        lineColour: lineColourOf(index),
        picked: await pickedIn(run, water),
      };
    }),
  );
  const range = state.range ? ([state.range[0], state.range[1]] as const) : sharedRange(colouring, shown);
  return { shown, state, colouring, range, stencil };
}
