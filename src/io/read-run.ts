/** Reads a run folder through a function that fetches its files, so that Node and a browser share one reader. */
import { csvParseRows } from "d3-dsv";
import { InputError } from "../errors.js";
import type { Curve, Measured } from "../problem/measured.js";
import type { Water } from "../problem/water.js";
import type { FinestMaxima } from "../simulation/finest/finest.js";
import type { History } from "../simulation/observers/history.js";
import { finestIn } from "./finest-file.js";
import {
  ARRAY_TYPES,
  type ArrayFile,
  FORMAT_VERSION,
  isRunFile,
  type Manifest,
  type StoredArray,
  type Summary,
} from "./format.js";

type Arrays = Record<string, StoredArray>;

const single = (values: StoredArray): Float32Array =>
  values instanceof Float32Array ? values : new Float32Array(values);

export interface StoredWater extends Water {
  readonly time: number;
  /** Finer than bed plus depth where the water is deep, unless the frames are in double precision. */
  readonly surface: Float32Array;
  /** Those of `output.fields`. */
  readonly fields: Readonly<Record<string, Float32Array>>;
}

export interface StoredRun {
  readonly summary: Summary;
  readonly dimension: 1 | 2;
  readonly wetDepth: number;
  /** The time of each frame. */
  readonly times: readonly number[];
  /** The shoreline's lowest and highest elevation at each frame; undefined without one, or where a run did not store it. */
  readonly shoreHeights: readonly (readonly [number, number] | undefined)[];
  /** depth, surface, u and v, with their geometry's x, y, area, bed and cells. A negative index counts from the end. */
  frame(index: number): Promise<Arrays>;
  /** The same frame in the form that a simulation's water has. */
  water(index: number): Promise<StoredWater>;
  /** The starting cloud, which covers the whole domain, and its bed. */
  terrain(): Promise<Pick<Water, "mesh" | "bed">>;
  /** The greatest depth, surface and speed, with their geometry. */
  maxima(): Promise<Arrays>;
  /** The maxima with the finest detail that the run stored, which may be the starting cloud's. */
  finestMaxima(): Promise<FinestMaxima>;
  gauges(): Promise<Record<string, Curve>>;
  /** Undefined for a run that stored none. */
  history(): Promise<History | undefined>;
  measured(): Promise<Measured | undefined>;
}

/** Gives the bytes of a file of the folder, such as `frames/frame-00000.bin`. `bytes` is its size, where that is known. */
export type ReadFile = (file: string, bytes?: number) => Promise<ArrayBuffer>;

/** `name` stands before a file's name in messages. */
export async function readRun(read: ReadFile, name = "run"): Promise<StoredRun> {
  const refuse = (file: string, reason: string): never => {
    throw new InputError(`${name}/${file}${reason}`);
  };
  const bytesOf: ReadFile = (file, bytes) => read(file, bytes).catch((error) => refuse(file, `: ${error.message}`));
  const textOf = async (file: string): Promise<string> => new TextDecoder().decode(await bytesOf(file));
  const jsonOf = async <T>(file: string): Promise<T> => {
    const text = await textOf(file);
    try {
      return JSON.parse(text);
    } catch (error) {
      return refuse(file, ` is damaged: ${(error as Error).message}`);
    }
  };
  const versioned = async <T extends { formatVersion: number }>(file: string, isWhole: (content: T) => boolean) => {
    const content = await jsonOf<T | null>(file);
    if (content?.formatVersion !== FORMAT_VERSION)
      return refuse(
        file,
        ` has format version ${content?.formatVersion}, and this package reads up to ${FORMAT_VERSION}`,
      );
    return isWhole(content) ? content : refuse(file, " is damaged: entries are missing or out of place");
  };
  const summary = await versioned<Summary>("summary.json", ({ method, case: keys }) => Boolean(method && keys));
  const manifest = await versioned<Manifest>("manifest.json", isWholeManifest);
  const { dimension, wetDepth, geometries, frames } = manifest;

  const arraysOf = async (entry: ArrayFile): Promise<Arrays> => {
    const buffer = await bytesOf(entry.file, sizeOf(entry));
    if (buffer.byteLength < sizeOf(entry)) refuse(entry.file, ": the file is cut short");
    return Object.fromEntries(
      Object.entries(entry.arrays).map(([key, { type, offset, length }]) => [
        key,
        new ARRAY_TYPES[type](buffer, offset, length) as StoredArray,
      ]),
    );
  };
  const checked = new WeakSet<ArrayBufferLike>();
  const geometryOf = async (index: number): Promise<Arrays> => {
    if (!geometries[index]) throw new InputError(`${name} has no frames yet`);
    const geometry = await arraysOf(geometries[index]);
    const { x, y, bed, cells } = geometry;
    const isSound = (): boolean =>
      cells.every((node) => node < x.length) && x.every((_, node) => Number.isFinite(x[node] + y[node] + bed[node]));
    if (!checked.has(x.buffer) && !isSound()) refuse(geometries[index].file, " is damaged: it does not hold a mesh");
    checked.add(x.buffer);
    return geometry;
  };
  const partsOf = (entry: Manifest["maxima"], what: string): Promise<Arrays[]> => {
    if (!entry) throw new InputError(`${name} has no ${what}`);
    return Promise.all([geometryOf(entry.geometry), arraysOf(entry)]);
  };
  const terrainOf = ({ x, y, area, cells, bed }: Arrays) =>
    ({ mesh: { dimension, count: x.length, x, y, area, cells }, bed }) as Pick<Water, "mesh" | "bed">;
  const tableOf = async (file: string): Promise<{ names: string[]; columns: number[][] }> => {
    const [names = ["time"], ...rows] = csvParseRows(await textOf(file));
    const broken = rows.findIndex((row) => row.length !== names.length);
    if (broken >= 0) refuse(file, `, line ${broken + 2}: expected ${names.length} numbers`);
    return { names, columns: names.map((_, k) => rows.map((row) => (row[k] === "" ? Number.NaN : Number(row[k])))) };
  };

  return {
    summary,
    dimension,
    wetDepth,
    times: frames.map(({ time }) => time),
    shoreHeights: frames.map(({ shore }) => shore),
    frame: async (index) => Object.assign({}, ...(await partsOf(frames.at(index), `frame ${index}`))),
    maxima: async () => Object.assign({}, ...(await partsOf(manifest.maxima, "maxima"))),
    async finestMaxima() {
      const { finest } = manifest;
      if (finest) return finestIn(await bytesOf(finest), dimension) ?? refuse(finest, " is damaged or cut short");
      const [geometry, maxima] = await partsOf(manifest.maxima, "maxima");
      const undisturbed = manifest.undisturbed && (await arraysOf(manifest.undisturbed));
      return { ...terrainOf(geometry), ...maxima, undisturbed } as FinestMaxima;
    },
    terrain: async () => terrainOf(await geometryOf(0)),
    async water(index) {
      const [geometry, { depth, surface, u, v, shoreNodes, ...fields }] = await partsOf(
        frames.at(index),
        `frame ${index}`,
      );
      const onShoreline = shoreNodes && new Uint8Array(depth.length);
      for (const node of shoreNodes ?? []) onShoreline[node] = 1;
      return {
        ...terrainOf(geometry),
        time: frames.at(index)?.time,
        depth: new Float64Array(depth),
        u: new Float64Array(u),
        v: new Float64Array(v),
        onShoreline,
        surface: single(surface),
        fields: Object.fromEntries(Object.entries(fields).map(([name, values]) => [name, single(values)])),
      } as StoredWater;
    },
    async gauges() {
      const { names, columns } = await tableOf("gauges.csv");
      return Object.fromEntries(names.slice(1).map((gauge, k) => [gauge, { at: columns[0], surface: columns[k + 1] }]));
    },
    async history() {
      if (!manifest.history) return undefined;
      const [time, volume, energy, runup] = (await tableOf(manifest.history)).columns;
      return runup ? { time, volume, energy, runup } : refuse(manifest.history, " is damaged: columns are missing");
    },
    measured: async () => (manifest.measured ? jsonOf<Measured>(manifest.measured) : undefined),
  };
}

function sizeOf({ arrays }: ArrayFile): number {
  const ends = Object.values(arrays).map((a) => a.offset + a.length * ARRAY_TYPES[a.type].BYTES_PER_ELEMENT);
  return Math.max(...ends);
}

function isWholeManifest({
  dimension,
  wetDepth,
  geometries,
  frames,
  maxima,
  measured,
  history,
  finest,
  undisturbed,
}: Manifest): boolean {
  const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;
  const holds = (entry: ArrayFile | undefined, names: string[], nodes: number | undefined): boolean =>
    isRunFile(`${entry?.file}`) &&
    names.every((name) => entry?.arrays?.[name] && entry.arrays[name].length === nodes) &&
    Object.values(entry?.arrays ?? {}).every(
      (array) => Object.hasOwn(ARRAY_TYPES, array?.type) && isCount(array.offset / 8) && isCount(array.length),
    );
  const nodesOf = (index: number): number | undefined => geometries[index]?.arrays?.x?.length;
  return (
    (dimension === 1 || dimension === 2) &&
    wetDepth >= 0 &&
    Array.isArray(geometries) &&
    Array.isArray(frames) &&
    geometries.every((entry, k) => holds(entry, ["x", "y", "area", "bed"], nodesOf(k)) && entry.arrays.cells) &&
    frames.every(
      (entry) => entry?.time >= 0 && holds(entry, ["depth", "surface", "u", "v"], nodesOf(entry.geometry)),
    ) &&
    (!maxima || holds(maxima, ["depth", "surface", "speed"], nodesOf(maxima.geometry))) &&
    (!undisturbed || holds(undisturbed, ["bed", "depth"], nodesOf(0))) &&
    [measured, history, finest].every((file) => !file || isRunFile(file))
  );
}
