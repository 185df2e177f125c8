/** The NetCDF classic format with 64-bit offsets (CDF-2), after Unidata's specification. It is written front to back. */

export type Values = Int32Array | Float32Array | Float64Array;

/** A number is stored as an integer; one of another type comes in an array of that type. */
export type Attributes = Readonly<Record<string, string | number | Values | undefined>>;

export interface Variable {
  readonly name: string;
  readonly dimensions: readonly string[];
  readonly attributes: Attributes;
  /** All of them; for a variable along the unlimited dimension, those of one record. */
  readonly values: Values;
}

export interface Layout {
  readonly attributes: Attributes;
  readonly dimensions: Readonly<Record<string, number>>;
  /** The dimension along which the records lie. */
  readonly unlimited: string;
  readonly fixed: readonly Variable[];
  readonly recorded: readonly Variable[];
}

enum Tag {
  Dimensions = 10,
  Variables = 11,
  Attributes = 12,
}

enum Type {
  Char = 2,
  Int = 4,
  Float = 5,
  Double = 6,
}

const typeOf = (values: Values): Type =>
  values instanceof Int32Array ? Type.Int : values instanceof Float32Array ? Type.Float : Type.Double;

export function bigEndian(values: Values): Buffer {
  const bytes = Buffer.from(values.slice().buffer);
  return values.BYTES_PER_ELEMENT === 8 ? bytes.swap64() : bytes.swap32();
}

const integers = (...values: number[]): Buffer => bigEndian(Int32Array.from(values));

function text(value: string): Buffer[] {
  const bytes = Buffer.from(value);
  return [integers(bytes.length), bytes, Buffer.alloc(-bytes.length & 3)];
}

function list(tag: Tag, items: readonly Buffer[][]): Buffer[] {
  return [integers(items.length > 0 ? tag : 0, items.length), ...items.flat()];
}

function attributeList(attributes: Attributes): Buffer[] {
  const items = Object.entries(attributes).flatMap(([name, value]) => {
    if (value === undefined) return [];
    if (typeof value === "string") return [[...text(name), integers(Type.Char), ...text(value)]];
    const values = typeof value === "number" ? Int32Array.of(value) : value;
    return [[...text(name), integers(typeOf(values), values.length), bigEndian(values)]];
  });
  return list(Tag.Attributes, items);
}

/** After it come the `bigEndian` values of each fixed variable, and then those of each recorded one, record by record. */
export function headerOf({ attributes, dimensions, unlimited, fixed, recorded }: Layout): Buffer {
  const names = Object.keys(dimensions);
  const withDataAt = (start: number): Buffer => {
    let offset = start;
    const variables = [...fixed, ...recorded].map(({ name, dimensions, attributes, values }) => {
      const place = integers(Math.floor(offset / 2 ** 32), offset % 2 ** 32);
      offset += values.byteLength;
      const shape = integers(dimensions.length, ...dimensions.map((dimension) => names.indexOf(dimension)));
      return [...text(name), shape, ...attributeList(attributes), integers(typeOf(values), values.byteLength), place];
    });
    const lengths = names.map((name) => [...text(name), integers(name === unlimited ? 0 : dimensions[name])]);
    return Buffer.concat([
      Buffer.from("CDF\x02"),
      integers(dimensions[unlimited]),
      ...list(Tag.Dimensions, lengths),
      ...attributeList(attributes),
      ...list(Tag.Variables, variables),
    ]);
  };
  return withDataAt(withDataAt(0).length);
}
