/** What a NetCDF file holds, whichever way it is stored. */

export type Attributes = Readonly<Record<string, string | readonly number[] | undefined>>;

export interface Variable {
  readonly name: string;
  readonly dimensions: readonly string[];
  readonly shape: readonly number[];
  readonly attributes: Attributes;
  /** As NumPy spells it, such as i2 or f4. Undefined for text and the like. */
  readonly type?: string;
  /** A block, with the last dimension varying fastest. */
  read(start: readonly number[], count: readonly number[]): ArrayLike<number>;
}

export interface Dataset {
  readonly variables: readonly Variable[];
  readonly attributes: Attributes;
  close?(): void;
}

export function textOf(attributes: Attributes, name: string): string {
  const value = attributes[name];
  return typeof value === "string" ? value.trim() : "";
}

/** Some writers give numbers as text. */
export function numbersOf(attributes: Attributes, name: string): readonly number[] {
  const value = attributes[name] ?? [];
  return typeof value === "string" ? [Number.parseFloat(value)].filter(Number.isFinite) : value;
}

export const product = (lengths: readonly number[]): number => lengths.reduce((a, b) => a * b, 1);

export const valuesOf = (variable: Variable): Float64Array =>
  Float64Array.from(
    variable.read(
      variable.shape.map(() => 0),
      variable.shape,
    ),
  );
