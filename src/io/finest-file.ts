/**
 * `finest.bin`: a line of JSON that lists the arrays, padded to a multiple of 8 bytes, and then the arrays. Their lengths
 * change as a run goes on, so a list in the manifest could be of another moment than the file.
 */
import type { FinestMaxima } from "../simulation/finest/finest.js";
import { ARRAY_TYPES, type ArrayFile, type StoredArray } from "./format.js";

const AT_NODES = [
  "x",
  "y",
  "area",
  "bed",
  "depth",
  "surface",
  "speed",
  "arrival",
  "undisturbedBed",
  "undisturbedDepth",
];

export function arraysOfFinest({
  mesh,
  onShoreline,
  undisturbed,
  ...maxima
}: FinestMaxima): Record<string, StoredArray> {
  const { x, y, area, cells } = mesh;
  return {
    x,
    y,
    area,
    cells,
    ...maxima,
    ...(undisturbed && { undisturbedBed: undisturbed.bed, undisturbedDepth: undisturbed.depth }),
    ...(onShoreline && { shoreNodes: Uint32Array.from(onShoreline.keys()).filter((node) => onShoreline[node]) }),
  };
}

/** Undefined if the file is damaged. */
export function finestIn(buffer: ArrayBuffer, dimension: 1 | 2): FinestMaxima | undefined {
  const start = new Uint8Array(buffer).indexOf("\n".charCodeAt(0)) + 1;
  let arrays: Record<string, StoredArray>;
  try {
    const listed: ArrayFile["arrays"] = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 0, start))).arrays;
    arrays = Object.fromEntries(
      Object.entries(listed).map(([name, { type, offset, length }]) => [
        name,
        new ARRAY_TYPES[type](buffer, start + offset, length) as StoredArray,
      ]),
    );
  } catch {
    return undefined;
  }
  const columns = AT_NODES.map((name) => arrays[name] as Float64Array);
  const [x, y, area, bed, depth, surface, speed, arrival, bedBefore, depthBefore] = columns;
  const { cells, shoreNodes } = arrays as Record<string, Uint32Array | undefined>;
  if (!x || columns.some((values) => values?.length !== x.length) || !cells?.every((node) => node < x.length))
    return undefined;
  if (!x.every((_, node) => Number.isFinite(x[node] + y[node] + bed[node]))) return undefined;
  const onShoreline = shoreNodes && new Uint8Array(x.length);
  if (onShoreline) for (const node of shoreNodes) onShoreline[node] = 1;
  const mesh = { dimension, count: x.length, x, y, area, cells };
  return {
    mesh,
    bed,
    depth,
    surface,
    speed,
    arrival,
    onShoreline,
    undisturbed: { bed: bedBefore, depth: depthBefore },
  };
}
