/** NetCDF's classic formats: CDF-1, CDF-2 and CDF-5. The libraries for them need the whole file in memory. */
import { InputError } from "../../errors.js";
import type { Bytes } from "../input.js";
import { type Attributes, type Dataset, product, type Variable } from "./dataset.js";

interface Type {
  readonly name?: string;
  readonly size: number;
  read(view: DataView, at: number): number;
}

/** By their codes, from 1. */
const TYPES: readonly Type[] = [
  { name: "i1", size: 1, read: (view, at) => view.getInt8(at) },
  { size: 1, read: (view, at) => view.getUint8(at) },
  { name: "i2", size: 2, read: (view, at) => view.getInt16(at) },
  { name: "i4", size: 4, read: (view, at) => view.getInt32(at) },
  { name: "f4", size: 4, read: (view, at) => view.getFloat32(at) },
  { name: "f8", size: 8, read: (view, at) => view.getFloat64(at) },
  { name: "u1", size: 1, read: (view, at) => view.getUint8(at) },
  { name: "u2", size: 2, read: (view, at) => view.getUint16(at) },
  { name: "u4", size: 4, read: (view, at) => view.getUint32(at) },
  { name: "i8", size: 8, read: (view, at) => Number(view.getBigInt64(at)) },
  { name: "u8", size: 8, read: (view, at) => Number(view.getBigUint64(at)) },
];

const padded = (size: number): number => 4 * Math.ceil(size / 4);

function numbersIn({ buffer }: Buffer, { size, read }: Type): Float64Array {
  const view = new DataView(buffer);
  const values = new Float64Array(buffer.byteLength / size);
  for (let k = 0; k < values.length; k++) values[k] = read(view, k * size);
  return values;
}

class Header {
  private at = 4;
  private readonly version: number;

  constructor(private readonly bytes: Bytes) {
    this.version = bytes.signature.charCodeAt(3);
  }

  private take(size: number): Buffer {
    this.at += padded(size);
    return this.bytes.read(this.at - padded(size), size);
  }

  private integer(isWide: boolean): number {
    return isWide ? Number(this.take(8).readBigUInt64BE()) : this.take(4).readUInt32BE();
  }

  count(): number {
    return this.integer(this.version === 5);
  }

  offset(): number {
    return this.integer(this.version > 1);
  }

  text(): string {
    return this.take(this.count()).toString().replace(/\0+$/, "");
  }

  type(): Type {
    return TYPES[this.integer(false) - 1] ?? this.refuse();
  }

  several<T>(item: () => T): T[] {
    const length = this.count();
    this.bytes.require(this.at + 4 * length);
    return Array.from({ length }, item);
  }

  /** An empty list has the tag 0. */
  list<T>(tag: number, item: () => T): T[] {
    return [0, tag].includes(this.integer(false)) ? this.several(item) : this.refuse();
  }

  attributes(): Attributes {
    const attribute = (): [string, Attributes[string]] => {
      const [name, type] = [this.text(), this.type()];
      if (!type.name) return [name, this.text()];
      return [name, [...numbersIn(this.take(this.count() * type.size), type)]];
    };
    return Object.fromEntries(this.list(12, attribute));
  }

  refuse(): never {
    throw new InputError(`${this.bytes.file} is damaged: its header makes no sense before byte ${this.at}`);
  }
}

export function openClassic(bytes: Bytes): Dataset {
  const header = new Header(bytes);
  const records = header.count();
  const dimensions = header.list(10, () => ({ name: header.text(), length: header.count() }));
  const attributes = header.attributes();
  const entries = header.list(11, () => {
    const name = header.text();
    const own = header.several(() => dimensions[header.count()] ?? header.refuse());
    const [attributes, type] = [header.attributes(), header.type()];
    // The size that is stored overflows for a large variable.
    header.count();
    const size = type.size * product(own.map(({ length }) => length || 1));
    return { name, own, attributes, type, size, begin: header.offset(), isRecord: own[0]?.length === 0 };
  });

  // Variables along the unlimited dimension take turns, a record each. Only one that is alone is not padded.
  const sizes = entries.filter(({ isRecord }) => isRecord).map(({ size }) => size);
  const recordSize = sizes.length === 1 ? sizes[0] : sizes.reduce((sum, size) => sum + padded(size), 0);

  const variables = entries.map(({ name, own, attributes, type, size, begin, isRecord }): Variable => {
    const shape = own.map(({ length }) => length || records);
    if (!isRecord || records > 0) bytes.require(begin + (isRecord ? (records - 1) * recordSize : 0) + size);
    const strides = shape.map((_, k) => (isRecord && k === 0 ? recordSize : type.size * product(shape.slice(k + 1))));
    const read: Variable["read"] = (start, count) => {
      const values = new Float64Array(product(count));
      const run = strides.at(-1) === type.size ? count[count.length - 1] : 1;
      for (let done = 0; done < values.length; done += run) {
        const index = (k: number): number => start[k] + (Math.floor(done / product(count.slice(k + 1))) % count[k]);
        const offset = strides.reduce((sum, stride, k) => sum + stride * index(k), begin);
        values.set(numbersIn(bytes.read(offset, run * type.size), type), done);
      }
      return values;
    };
    return { name, dimensions: own.map((dimension) => dimension.name), shape, attributes, type: type.name, read };
  });
  return { variables, attributes };
}
