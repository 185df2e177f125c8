/** Lays a map's pixels over a run, north up in the case's coordinates. */
import { InputError, show } from "../../errors.js";
import { type Pair, rangeOf } from "./coordinates.js";
import type { Source } from "./source.js";

export interface Pixels {
  /** The map's outer corner. */
  readonly west: number;
  readonly north: number;
  /** A pixel's sides in the case's units, and either of them in metres. */
  readonly width: number;
  readonly height: number;
  readonly resolution: number;
  readonly columns: number;
  readonly rows: number;
}

/** The most pixels in a map, which take a few minutes; and the most unless a resolution is given. */
const MAX_PIXELS = 1e8;
const DEFAULT_PIXELS = 4e6;

/** This fraction of the nodes may lie closer than the map shows, so that a few crowded ones do not set its size. */
const FINEST_FRACTION = 0.1;

/** A spacing gets at least this many pixels, as the shoreline lies between nodes. */
const PIXELS_A_SPACING = 2;

/** A bound this near to a pixel's edge, in pixels, is on it. */
const ON_EDGE = 1e-6;

/** The lengths of 1, 2 or 5 times a power of ten, upwards from the greatest that is not above `length`. */
function* roundLengthsFrom(length: number): Generator<number, never> {
  const power = Math.floor(Math.log10(length));
  const nth = (k: number): number => Number(`${[1, 2, 5][k % 3]}e${power + Math.floor(k / 3)}`);
  for (let k = 0; ; k++) if (nth(k + 1) > length * (1 + ON_EDGE)) yield nth(k);
}

/** The case's units in a metre along each of its axes, at one place. */
function unitsInMetre({ projection }: Source, x: number, y: number): number[] {
  if (!projection?.isReprojected) return [1, 1];
  const delta = projection.crs.isGeographic ? 1e-5 : 1;
  const [x0, y0] = projection.toPlane(x, y);
  return [projection.toPlane(x + delta, y), projection.toPlane(x, y + delta)].map(
    ([x1, y1]) => delta / Math.hypot(x1 - x0, y1 - y0),
  );
}

/** `places` are the nodes in the case's coordinates, and `area` their cells'. `given` is in metres. */
export function layPixels(source: Source, places: Pair, area: Float64Array, given?: number): Pixels {
  const [[west, east], [south, north]] = places.map(rangeOf);
  const units = unitsInMetre(source, (west + east) / 2, (south + north) / 2);
  const at = (resolution: number): Pixels => {
    const [width, height] = units.map((unit) => unit * resolution);
    const [left, top] = [Math.floor(west / width + ON_EDGE), Math.ceil(north / height - ON_EDGE)];
    const columns = Math.max(1, Math.ceil(east / width - ON_EDGE) - left);
    const rows = Math.max(1, top - Math.floor(south / height + ON_EDGE));
    return { west: left * width, north: top * height, width, height, resolution, columns, rows };
  };
  const finestWithin = (max: number, from: number): Pixels => {
    for (const lengths = roundLengthsFrom(from); ; ) {
      const pixels = at(lengths.next().value);
      if (pixels.columns * pixels.rows <= max) return pixels;
    }
  };

  if (given !== undefined) {
    const pixels = at(given);
    if (pixels.columns * pixels.rows <= MAX_PIXELS) return pixels;
    throw new InputError(
      `--resolution: ${given} m would give ${show(pixels.columns, 6)} × ${show(pixels.rows, 6)} pixels, and ${MAX_PIXELS.toLocaleString("en-US")} is the most; ${finestWithin(MAX_PIXELS, given).resolution} m would do`,
    );
  }
  const wanted = Math.sqrt(area.toSorted()[Math.floor(FINEST_FRACTION * area.length)]) / PIXELS_A_SPACING;
  const pixels = finestWithin(DEFAULT_PIXELS, wanted);
  if (pixels.resolution > PIXELS_A_SPACING * wanted)
    source.notes.add(`the finer nodes lie ${show(PIXELS_A_SPACING * wanted, 2)} m apart; see them with --resolution`);
  return pixels;
}
