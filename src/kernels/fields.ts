/**
 * A scheme describes its memory in one table of named fields. Its arrays and strides follow from that here, and the
 * kernels' accessors in `scripts/kernel-fields.mjs`, so that neither side holds a bare offset.
 */
import type { Plan, Workspace } from "./workspace.js";

export interface Field {
  /** What it has one record for: "node", "halfEdge" and so on. */
  readonly per: string;
  /** A double unless given. */
  readonly type?: "u32" | "u8";
  /** The numbers of a record, if it has several. */
  readonly components?: readonly string[];
  /** It exists only with this feature. */
  readonly when?: string;
  /** After each step, a rank's halo takes it from the owners. */
  readonly halo?: true;
  /** Its name in a checkpoint. */
  readonly checkpoint?: string;
  /** Frames store it under its own name. */
  readonly output?: true;
}

export interface FieldTable {
  readonly name: string;
  /** Numbers that the kernels read. */
  readonly parameters: readonly string[];
  /** Addresses that are set while it runs: of one of several fields, or of another table's context. */
  readonly pointers: readonly string[];
  readonly fields: Readonly<Record<string, Field>>;
}

type ArrayOf<F extends Field> = F["type"] extends "u32"
  ? Uint32Array
  : F["type"] extends "u8"
    ? Uint8Array
    : Float64Array;

export type ArraysOf<T extends FieldTable> = { readonly [Name in keyof T["fields"]]: ArrayOf<T["fields"][Name]> };

/** How many there are of each thing that has records, and which features are in use. */
export type Counts<T extends FieldTable> = Readonly<Record<T["fields"][keyof T["fields"]]["per"], number>>;
export type Features = Readonly<Record<string, unknown>>;

const ARRAY_TYPES = { f64: Float64Array, u32: Uint32Array, u8: Uint8Array };

export const strideOf = (field: Field): number => field.components?.length ?? 1;

/** The index of each component in its record, and the record's length. */
export function offsetsOf<const Name extends string>(field: {
  readonly components: readonly Name[];
}): Readonly<Record<Name | "stride", number>> {
  const offsets = Object.fromEntries(field.components.map((name, index) => [name, index]));
  return { ...offsets, stride: field.components.length } as Record<Name | "stride", number>;
}

/** The 8-byte words of the context through which the kernels find everything, in order. */
export function wordsOf({ parameters, pointers, fields }: FieldTable): string[] {
  return [...parameters, ...pointers, ...Object.keys(fields)];
}

export function planOf<T extends FieldTable>(table: T, counts: Counts<T>, features: Features = {}): Plan {
  const arrays = Object.entries(table.fields).map(([name, field]) => {
    const records = field.when && !features[field.when] ? 0 : counts[field.per as keyof Counts<T>];
    return [`${table.name}.${name}`, [ARRAY_TYPES[field.type ?? "f64"], records * strideOf(field)]];
  });
  return { [table.name]: [Float64Array, wordsOf(table).length], ...Object.fromEntries(arrays) };
}

/** A table's fields in a workspace whose plan holds `planOf(table)`. One that is not in use is empty, with the address 0. */
export class Fields<T extends FieldTable> {
  readonly arrays: ArraysOf<T>;
  readonly context: Float64Array;
  private readonly addresses: Uint32Array;
  private readonly words: ReadonlyMap<string, number>;

  constructor(
    private readonly table: T,
    workspace: Workspace<Plan>,
  ) {
    this.context = workspace.arrays[table.name] as Float64Array;
    this.addresses = new Uint32Array(this.context.buffer, this.context.byteOffset, 2 * this.context.length);
    this.words = new Map(wordsOf(table).map((name, word) => [name, word]));
    const arrays = Object.keys(table.fields).map((name) => [name, workspace.arrays[`${table.name}.${name}`]] as const);
    for (const [name, array] of arrays) if (array.length > 0) this.point(name, array);
    this.arrays = Object.fromEntries(arrays) as ArraysOf<T>;
  }

  set(parameter: T["parameters"][number], value: number | boolean): void {
    this.context[this.words.get(parameter) as number] = Number(value);
  }

  point(pointer: T["pointers"][number], array: ArrayBufferView): void {
    this.addresses[2 * (this.words.get(pointer) as number)] = array.byteOffset;
  }

  /** The fields in use that have a role. All of them are doubles, a record a node. */
  withRole(role: "halo" | "checkpoint" | "output"): { name: string; field: Field; values: Float64Array }[] {
    return Object.entries(this.table.fields)
      .map(([name, field]) => ({ name, field, values: this.arrays[name] as Float64Array }))
      .filter(({ field, values }) => field[role] && values.length > 0);
  }
}
