/** Turns the values of a case (numbers, expressions and files) into functions that name their key when they fail. */
import { InputError, inContext, show, showPlace, within } from "../errors.js";
import type { ExactFlow, Field, Forcing } from "../problem/problem.js";
import { compileExpression, type Expression, isReservedName, type Variable } from "./expression.js";
import type { FileReference, Loader } from "./loader.js";
import type { CaseSpec, FieldSpec, FileSpec, SeriesSpec } from "./schema.js";

type Formula = number | string;

export function fileOf({ file, data, column, outside }: FileSpec): FileReference {
  const path = file ?? data;
  if (path === undefined || (file !== undefined && data !== undefined)) {
    throw new InputError("give either file (beside the case) or data (in the data folder)");
  }
  return { path, published: data !== undefined, column, outside };
}

export class Values {
  /** For whoever runs the case. */
  readonly warnings: string[] = [];
  private readonly constants: Map<string, number>;
  /** Set once the bed is compiled; from then on expressions of place may use it. */
  bed: Field | undefined;
  /** Set once the exact solution is compiled, if the case has one. */
  exact: ExactFlow | undefined;

  constructor(
    spec: CaseSpec,
    readonly dimension: 1 | 2,
    private readonly loader: Loader,
  ) {
    this.constants = new Map(Object.entries({ pi: Math.PI, g: spec.gravity }));
    for (const [name, value] of Object.entries(spec.constants)) {
      if (isReservedName(name) || !/^[A-Za-z_]\w*$/.test(name)) {
        throw new InputError(`constants.${name}: this name is taken, or is not letters, digits and _`);
      }
      this.constants.set(name, this.number(`constants.${name}`, value));
    }
  }

  number(key: string, formula: Formula): number {
    const value = this.compile(key, formula, []).evaluate({ x: 0, y: 0, t: 0, bed: 0 });
    if (!Number.isFinite(value)) throw new InputError(`${key}: "${formula}" is ${value}`);
    return value;
  }

  positive(key: string, formula: Formula): number;
  positive(key: string, formula: Formula | undefined): number | undefined;
  positive(key: string, formula: Formula | undefined): number | undefined {
    const value = formula === undefined ? undefined : this.number(key, formula);
    if (value !== undefined && value <= 0) throw new InputError(`${key}: must be above 0, but is ${value}`);
    return value;
  }

  /** A number where the expression is the same everywhere, and otherwise a function of place. */
  numberOrField(key: string, formula: Formula): number | Field {
    if (this.compile(key, formula, ["x", "y", "bed"]).uses.size === 0) return this.positive(key, formula);
    const at = this.expression(key, formula, ["x", "y", "bed"]);
    return (x, y) => at(x, y, 0);
  }

  /** A function of place. In an expression t is 0, so that an exact solution can serve as the initial state. */
  async field(key: string, spec: FieldSpec, isCoefficient = false): Promise<Field> {
    if (typeof spec === "number") return () => spec;
    if (typeof spec !== "object") {
      const at = this.expression(key, spec, this.bed ? ["x", "y", "bed", "t"] : ["x", "y"]);
      return (x, y) => at(x, y, 0);
    }
    const sample = await this.load(key, spec, (file) => this.loader.field({ ...file, isCoefficient }, this.dimension));
    const sign = spec.positive === "down" ? -1 : 1;
    return (x, y) => within(key, () => sign * sample(x, y));
  }

  /** A function of time and, unless `variables` leaves them out, of place. A file holds a time series. */
  async forcing(
    key: string,
    spec: SeriesSpec,
    variables: readonly Variable[] = ["x", "y", "bed", "t"],
  ): Promise<Forcing> {
    if (typeof spec !== "object") return this.expression(key, spec, variables);
    const series = await this.load(key, spec, (file) => this.loader.series(file));
    const { shift = 0 } = spec;
    const knots = series.knots.map((time) => time + shift);
    return Object.assign((_x: number, _y: number, t: number) => series(t - shift), { knots });
  }

  variesInSpace(key: string, spec: FieldSpec): boolean {
    return (
      typeof spec !== "object" && [...this.compile(key, spec, ["x", "y", "bed", "t"]).uses].some((name) => name !== "t")
    );
  }

  /** Whether a value stands for the exact solution. A constant of that name comes first. */
  meansExact(spec: FieldSpec): boolean {
    return spec === "exact" && !this.constants.has("exact");
  }

  requireExact(key: string): ExactFlow {
    if (this.exact) return this.exact;
    throw new InputError(`${key}: it is exact, but the case has no exact solution; give one under the key exact`);
  }

  requireNoV(key: string, { v = 0 }: { v?: FieldSpec }): void {
    if (this.dimension === 1 && v !== 0 && v !== "0" && !this.meansExact(v))
      throw new InputError(`${key}.v: there is no v in one dimension`);
  }

  async load<T>(key: string, spec: FileSpec, read: (file: FileReference, loader: Loader) => Promise<T>): Promise<T> {
    try {
      return await read(fileOf(spec), this.loader);
    } catch (error) {
      throw inContext(key, error);
    }
  }

  private expression(key: string, formula: Formula, variables: readonly Variable[]): Forcing {
    const { evaluate, uses } = this.compile(key, formula, variables);
    const bed = uses.has("bed") ? this.bed : undefined;
    return (x, y, t) => {
      const value = evaluate({ x, y, t, bed: bed ? bed(x, y) : 0 });
      if (Number.isFinite(value)) return value;
      const place = variables.includes("x") ? ` at ${showPlace(x, y, this.dimension)}` : "";
      throw new InputError(`${key}: "${formula}" is ${value}${place}${uses.has("t") ? ` when t = ${show(t, 6)}` : ""}`);
    };
  }

  private compile(key: string, formula: Formula, variables: readonly Variable[]): Expression {
    if (typeof formula === "number") return { evaluate: () => formula, uses: new Set() };
    const isFileName = /^[\w./-]*\w\.(txt|csv|xyz|asc|dat)$/i.test(formula);
    if (isFileName) throw new InputError(`${key}: "${formula}" is read as an expression; write { file: ${formula} }`);
    return within(key, () => compileExpression(formula, variables, this.constants));
  }
}
