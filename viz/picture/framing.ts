/** From a case's coordinates to the scene's, in which the domain is 1 long and single precision is enough. */
import { isOnSameTerrain, joined, measuresOf } from "../data/measures.js";
import type { Run } from "../data/run.js";
import type { ViewState } from "../state.js";

/** The heights in the scene that are aimed at for the land with the water, and for the waves alone. */
const RELIEF = 0.13;
const WAVES = 0.018;

/** Waves that need less stretching than this beyond the land's are left true to it. */
const MIN_WAVE_GAIN = 4;

/** The fraction of the depth that a stretched trough may take, so that it never shows the bed. */
const MAX_LIFT = 0.8;

/** The nearest of 1, 1.5, 2, 3, 5 and 7 times a power of ten. */
function rounded(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  const off = (step: number): number => Math.abs(Math.log((step * power) / value));
  return Number((power * [1, 1.5, 2, 3, 5, 7, 10].reduce((a, b) => (off(b) < off(a) ? b : a))).toPrecision(2));
}

export class Framing {
  readonly heights: number;
  /** Of the waves, beyond `heights`. */
  readonly waves: number;
  readonly length: number;
  readonly level: number;
  /** Half the domain's sides, and the heights of the lowest bed and of the highest point, in the scene. */
  readonly box: { readonly x: number; readonly y: number; readonly low: number; readonly high: number };
  private readonly centre: readonly [number, number];

  /** Runs on the same terrain share a framing, so that they can be compared by eye. */
  constructor(run: Run, all: readonly Run[], asked: Pick<ViewState, "heights" | "waves">) {
    const alike = all.filter((other) => isOnSameTerrain(run, other)).map(measuresOf);
    const [{ x, y, level }] = alike;
    const surface = joined(alike.map((one) => one.surface));
    const [low, high] = joined([surface, ...alike.map(({ bed }) => bed)]);
    this.centre = [(x[0] + x[1]) / 2, (y[0] + y[1]) / 2];
    this.length = Math.max(x[1] - x[0], y[1] - y[0]);
    this.level = level;

    // A narrow channel would otherwise stand up like a wall.
    const relief = Math.min(RELIEF * this.length, 0.6 * Math.min(x[1] - x[0], y[1] - y[0]));
    this.heights = asked.heights ?? (high > low ? rounded(Math.max(1, relief / (high - low))) : 1);
    const amplitude = Math.max(surface[1] - level, level - surface[0]);
    const gain = (WAVES * relief) / RELIEF / (this.heights * amplitude);
    // Round-off on still water is no wave.
    const isTooLow = gain >= MIN_WAVE_GAIN && amplitude > 1e-6 * (high - low);
    this.waves = asked.waves ?? (isTooLow ? rounded(gain) : 1);
    this.box = { x: this.x(x[1]), y: this.y(y[1]), low: this.z(low), high: this.z(high) };
  }

  /** Equal for two framings that draw the same. */
  get key(): string {
    return `${[this.heights, this.waves, this.length, this.level, this.centre]}`;
  }

  x(x: number): number {
    return (x - this.centre[0]) / this.length;
  }

  y(y: number): number {
    return (y - this.centre[1]) / this.length;
  }

  z(elevation: number): number {
    return ((elevation - this.level) * this.heights) / this.length;
  }

  /** The waves' own stretching fades with the depth, so the shoreline stays where it is. */
  surface(elevation: number, depth: number): number {
    if (this.waves === 1 || depth <= 0) return this.z(elevation);
    const room = MAX_LIFT * depth;
    return this.z(elevation + room * Math.tanh(((this.waves - 1) * (elevation - this.level)) / room));
  }

  placeOf(point: { x: number; y: number }): [number, number] {
    return [this.centre[0] + point.x * this.length, this.centre[1] + point.y * this.length];
  }
}
