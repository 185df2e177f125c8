/** Turns the values of a case (numbers, expressions and files) into functions that name their key when they fail. */

import type { Point } from "../cloud/geometry/polygon.js";
import { InputError, inContext, show, showPlace, within } from "../errors.js";
import type { ExactFlow, Field, Forcing } from "../problem/problem.js";
import { openCrs } from "./crs.js";
import { compileExpression, type Expression, isReservedName, type Variable } from "./expression.js";
import { type FileReference, fileOf, type Loader } from "./loader.js";
import { northOf } from "./projection.js";
import type { CaseSpec, FieldSpec, FileSpec, LayersSpec, SeriesSpec } from "./schema.js";
import type { Setting } from "./setting.js";

type Formula = number | string;

export class Values {
  /** For whoever runs the case. */
  readonly warnings: string[] = [];
  private readonly constants: Map<string, number>;
  /** Set once the bed is compiled; from then on expressions of place may use it. */
  bed: Field | undefined;
  /** Set once the exact solution is compiled, if the case has one. */
  exact: ExactFlow | undefined;
  readonly dimension: 1 | 2;

  constructor(
    spec: CaseSpec,
    readonly setting: Setting,
    private readonly loader: Loader,
  ) {
    this.dimension = setting.domain.dimension;
    this.constants = new Map(Object.entries({ pi: Math.PI, g: spec.gravity }));
    for (const [name, value] of Object.entries(spec.constants)) {
      if (isReservedName(name) || !/^[A-Za-z_]\w*$/.test(name)) {
        throw new InputError(`constants.${name}: this name is taken, or is not letters, digits and _`);
      }
      this.constants.set(name, this.number(`constants.${name}`, value));
    }
  }

  /** A place of the plane in the case's coordinates, which expressions and files have. */
  toCase(x: number, y: number): Point {
    return this.setting.projection?.toCase(x, y) ?? [x, y];
  }

  /** A vector along the case's axes, as components along the plane's. */
  turned<Part extends Forcing>(u: Part, v: Part): { u: Part; v: Part } {
    const { projection } = this.setting;
    if (!projection?.isReprojected) return { u, v };
    const along =
      (axis: 0 | 1): Forcing =>
      (x, y, t) => {
        const [east, north] = [u(x, y, t), v(x, y, t)];
        const [sin, cos] = east === 0 && north === 0 ? [0, 1] : northOf(projection, x, y);
        return axis === 0 ? cos * east + sin * north : cos * north - sin * east;
      };
    const knots = [...(u.knots ?? []), ...(v.knots ?? [])];
    return {
      u: Object.assign(along(0), { knots }) as Forcing as Part,
      v: Object.assign(along(1), { knots }) as Forcing as Part,
    };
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
  async field(key: string, spec: LayersSpec, isCoefficient = false): Promise<Field> {
    if (Array.isArray(spec)) return this.layered(key, spec);
    if (typeof spec === "number") return () => spec;
    if (typeof spec !== "object") {
      const at = this.expression(key, spec, this.bed ? ["x", "y", "bed", "t"] : ["x", "y"]);
      return (x, y) => at(x, y, 0);
    }
    return this.sampled(key, spec, (file) => this.loader.field({ ...file, isCoefficient }, this.dimension));
  }

  /** The same, but NaN where a file has no data. */
  async patch(key: string, spec: FieldSpec): Promise<Field> {
    if (typeof spec !== "object") return this.field(key, spec);
    return this.sampled(key, spec, (file) => this.loader.patch(file, this.dimension));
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

  uses(key: string, spec: FieldSpec): ReadonlySet<Variable> {
    return typeof spec === "object" ? new Set() : this.compile(key, spec, ["x", "y", "bed", "t"]).uses;
  }

  hasConstant(name: string): boolean {
    return this.constants.has(name);
  }

  /** Whether a value stands for the exact solution. A constant of that name comes first. */
  meansExact(spec: LayersSpec): boolean {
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
      const { given, projection } = this.setting;
      if (spec.crs !== undefined && !projection) throw new InputError("a file can have a crs only if the case has one");
      const fileCrs = spec.crs === undefined ? undefined : await openCrs(`${spec.crs}`);
      const warn = (message: string): void => void this.warnings.push(`warning: ${key}: ${message}`);
      const place = { region: given.bounds, contains: given.contains, crs: projection?.crs, fileCrs };
      return await read({ ...fileOf(spec), ...place, warn }, this.loader);
    } catch (error) {
      throw inContext(key, error);
    }
  }

  private async sampled(key: string, spec: FileSpec, read: (file: FileReference) => Promise<Field>): Promise<Field> {
    const sample = await this.load(key, spec, read);
    const sign = spec.positive === "down" ? -1 : 1;
    const toCase = this.setting.projection?.isReprojected && this.setting.projection.toCase;
    // Particles ask at every step, and `within` would make a closure each time.
    return (x, y) => {
      try {
        if (!toCase) return sign * sample(x, y);
        const place = toCase(x, y);
        return sign * sample(place[0], place[1]);
      } catch (error) {
        throw inContext(key, error);
      }
    };
  }

  /** The last layer that has data at a place gives its value. The first says why if none has. */
  private async layered(key: string, [first, ...others]: readonly FieldSpec[]): Promise<Field> {
    const patches: Field[] = [];
    for (const [k, layer] of others.entries()) {
      if (typeof layer !== "object")
        throw new InputError(`${key}.${k + 1}: this would hide the layers before it; only the first may be no file`);
      patches.unshift(await this.patch(`${key}.${k + 1}`, layer));
    }
    const { given, projection } = this.setting;
    const contains = (x: number, y: number): boolean =>
      given.contains(x, y) && patches.every((patch) => Number.isNaN(patch(...(projection?.toPlane(x, y) ?? [x, y]))));
    const bottom = await (typeof first === "object"
      ? this.sampled(`${key}.0`, first, (file) => this.loader.field({ ...file, contains }, this.dimension))
      : this.field(`${key}.0`, first));
    return (x, y) => {
      for (const patch of patches) {
        const value = patch(x, y);
        if (!Number.isNaN(value)) return value;
      }
      return bottom(x, y);
    };
  }

  private expression(key: string, formula: Formula, variables: readonly Variable[]): Forcing {
    const { evaluate, uses } = this.compile(key, formula, variables);
    const bed = uses.has("bed") ? this.bed : undefined;
    const toCase =
      this.setting.projection?.isReprojected && (uses.has("x") || uses.has("y")) && this.setting.projection.toCase;
    return (across, up, t) => {
      const place = toCase ? toCase(across, up) : undefined;
      const x = place ? place[0] : across;
      const y = place ? place[1] : up;
      const value = evaluate({ x, y, t, bed: bed ? bed(across, up) : 0 });
      if (Number.isFinite(value)) return value;
      const where = variables.includes("x") ? ` at ${showPlace(...this.toCase(across, up), this.dimension)}` : "";
      throw new InputError(`${key}: "${formula}" is ${value}${where}${uses.has("t") ? ` when t = ${show(t, 6)}` : ""}`);
    };
  }

  private compile(key: string, formula: Formula, variables: readonly Variable[]): Expression {
    if (typeof formula === "number") return { evaluate: () => formula, uses: new Set() };
    const isFileName = /^[\w./-]*\w\.(txt|csv|xyz|asc|dat|tiff?|nc|cdf|grd|tt3)$/i.test(formula);
    if (isFileName) throw new InputError(`${key}: "${formula}" is read as an expression; write { file: ${formula} }`);
    return within(key, () => compileExpression(formula, variables, this.constants));
  }
}
