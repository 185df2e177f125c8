/** NetCDF-4, which is HDF5 with a scale attached to each dimension. */
import { resolve } from "node:path";
import type { Dataset as Array5, Group } from "h5wasm/node";
import { InputError } from "../../errors.js";
import type { Attributes, Dataset, Variable } from "./dataset.js";

const [INTEGER, FLOAT, STRING] = [0, 1, 3];

/** Deflate, shuffle, checksums, szip, n-bit and scale-offset. Other filters are plug-ins. */
const LAST_OWN_FILTER = 6;

const lastPart = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

export async function openHdf5(file: string): Promise<Dataset> {
  const library = await import("h5wasm/node");
  // Otherwise it prints its faults, and goes on with whatever is in memory.
  (await library.ready).activate_throwing_error_handler();
  const root = new library.File(resolve(file), "r");
  const arraysIn = (group: Group): Array5[] =>
    group.keys().flatMap((key) => {
      const entry = group.get(key);
      if (entry instanceof library.Group) return arraysIn(entry);
      return entry instanceof library.Dataset ? [entry] : [];
    });
  try {
    const variables = arraysIn(root)
      .map((array) => variableOf(array, file))
      .filter(({ attributes }) => !`${attributes.NAME}`.startsWith("This is a netCDF dimension but not"));
    return { variables, attributes: attributesOf(root), close: () => root.close() };
  } catch (error) {
    root.close();
    throw error;
  }
}

function attributesOf({ attrs }: Group | Array5): Attributes {
  const entries = Object.entries(attrs).flatMap(([name, attribute]): [string, Attributes[string]][] => {
    const { type, total_size: count } = attribute.metadata;
    if (count === 0 || ![INTEGER, FLOAT, STRING].includes(type)) return [];
    const values = [attribute.json_value].flat();
    return [[name, type === STRING ? values.join(" ") : values.map(Number)]];
  });
  return Object.fromEntries(entries);
}

function variableOf(array: Array5, file: string): Variable {
  const { type, size, signed } = array.metadata;
  const [name, shape, attributes] = [lastPart(array.path), array.shape ?? [], attributesOf(array)];
  const isScale = attributes.CLASS === "DIMENSION_SCALE";
  return {
    name,
    shape,
    attributes,
    dimensions: shape.map((_, k) => (isScale && k === 0 ? name : lastPart(array.get_attached_scales(k)[0] ?? ""))),
    type: type === FLOAT ? `f${size}` : type === INTEGER ? `${signed ? "i" : "u"}${size}` : undefined,
    read(start, count) {
      const filter = array.filters.find(({ id }) => id > LAST_OWN_FILTER);
      if (filter)
        throw new InputError(
          `${file}: ${name} is compressed with ${filter.name || filter.id}, which is not read; nccopy -F none rewrites it`,
        );
      const block = array.slice(start.map((first, k) => [first, first + count[k]]));
      const isWide = block instanceof BigInt64Array || block instanceof BigUint64Array;
      return isWide ? Float64Array.from(block as ArrayLike<bigint>, Number) : (block as ArrayLike<number>);
    },
  };
}
