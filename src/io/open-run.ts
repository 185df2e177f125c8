import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../errors.js";
import {
  ARRAY_TYPES,
  type ArrayFile,
  FORMAT_VERSION,
  type Manifest,
  type StoredArray,
  type Summary,
} from "./format.js";
import { readText, reasonOf } from "./text.js";

export interface StoredRun {
  readonly summary: Summary;
  /** The time of each frame. */
  readonly times: readonly number[];
  /** depth, surface, u and v, with their geometry's x, y, area, bed and cells. A negative index counts from the end. */
  frame(index: number): Promise<Record<string, StoredArray>>;
  /** The greatest depth, surface and speed, with their geometry. */
  maxima(): Promise<Record<string, StoredArray>>;
}

/** Opens a run folder, whether the run is finished, under way or was killed. */
export async function openRun(folder: string): Promise<StoredRun> {
  const summary = await readVersioned<Summary>(join(folder, "summary.json"));
  const manifest = await readVersioned<Manifest>(join(folder, "manifest.json"));
  const withGeometry = async (entry: Manifest["maxima"], what: string): Promise<Record<string, StoredArray>> => {
    if (!entry) throw new InputError(`${folder} has no ${what}`);
    return { ...(await readArrays(folder, manifest.geometries[entry.geometry])), ...(await readArrays(folder, entry)) };
  };
  return {
    summary,
    times: manifest.frames.map(({ time }) => time),
    frame: (index) => withGeometry(manifest.frames.at(index), `frame ${index}`),
    maxima: () => withGeometry(manifest.maxima, "maxima"),
  };
}

async function readVersioned<T>(path: string): Promise<T> {
  const text = await readText(path);
  let content: { formatVersion?: unknown } | null;
  try {
    content = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${path} is damaged: ${reasonOf(error)}`);
  }
  if (content?.formatVersion === FORMAT_VERSION) return content as T;
  throw new InputError(
    `${path} has format version ${content?.formatVersion}, and this package reads up to ${FORMAT_VERSION}`,
  );
}

async function readArrays(folder: string, { file, arrays }: ArrayFile): Promise<Record<string, StoredArray>> {
  const path = join(folder, file);
  try {
    const { buffer } = new Uint8Array(await readFile(path));
    const view = ([name, { type, offset, length }]: [string, ArrayFile["arrays"][string]]): [string, StoredArray] => [
      name,
      new ARRAY_TYPES[type](buffer, offset, length),
    ];
    return Object.fromEntries(Object.entries(arrays).map(view));
  } catch (error) {
    throw new InputError(`${path}: ${error instanceof RangeError ? "the file is cut short" : reasonOf(error)}`);
  }
}
