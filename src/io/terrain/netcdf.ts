/** Finds the grid in a NetCDF file, by the CF and COARDS conventions. */
import { InputError } from "../../errors.js";
import { HEIGHT } from "../column-names.js";
import { DEGREES } from "../system.js";
import { isLongitude, placesAlong, roleOf, secondsAlong } from "./cf-axes.js";
import { mappedSystem } from "./cf-system.js";
import { type Dataset, numbersOf, textOf, type Variable, valuesOf } from "./dataset.js";
import { evenAxis, type Grid, rowByRow, type Terrain, unpacker } from "./terrain.js";

/** What the library stores where nothing was written. That of floating point is beyond 1e30. */
const UNWRITTEN: Readonly<Record<string, number>> = { i2: -32767, i4: -2147483647, u2: 65535, u4: 4294967295 };

/** A variable, and the numbers of its dimensions that are x and y. */
interface Field {
  readonly variable: Variable;
  readonly axes: readonly (Variable | undefined)[];
  readonly x: number;
  readonly y: number;
}

export function terrainOfDataset(dataset: Dataset, file: string, asked?: string | number): Terrain {
  try {
    return {
      ...(oldGmtTerrain(dataset, file) ?? terrainOf(chosen(dataset, file, asked), dataset, file)),
      close: dataset.close,
    };
  } catch (error) {
    dataset.close?.();
    throw error;
  }
}

function fieldOf(variable: Variable, { variables }: Dataset): Field[] {
  const axes = variable.dimensions.map((dimension) => {
    const along = variables.filter(({ dimensions, type }) => type && `${dimensions}` === dimension && dimension);
    return along.find(({ name }) => name === dimension) ?? along.find(roleOf);
  });
  const roles = axes.map((axis) => axis && roleOf(axis));
  // Where nothing says otherwise, x varies fastest.
  const free = [...axes.keys()].filter((k) => axes[k] && !roles[k]);
  const [x, y] = (["X", "Y"] as const).map((role) => (roles.includes(role) ? roles.indexOf(role) : free.pop()));
  return variable.type && x !== undefined && y !== undefined ? [{ variable, axes, x, y }] : [];
}

function chosen(dataset: Dataset, file: string, asked?: string | number): Field {
  const fields = dataset.variables.flatMap((variable) => fieldOf(variable, dataset));
  if (fields.length === 0)
    throw new InputError(
      `${file} has no variable on a grid with a list of x and a list of y; a curved grid is not read`,
    );
  const choices = fields.map(({ variable }) => variable.name).join(", ");
  const isWanted = ({ variable: { name } }: Field): boolean =>
    asked === undefined ? fields.length === 1 || HEIGHT.includes(name.toLowerCase()) : name === asked;
  const wanted = fields.filter(isWanted);
  if (wanted.length === 1) return wanted[0];
  const problem = asked === undefined ? "several grids" : `no grid ${asked}`;
  throw new InputError(`${file} has ${problem}; set variable to one of ${choices}`);
}

function terrainOf({ variable, axes, x, y }: Field, dataset: Dataset, file: string): Terrain {
  const { attributes, shape, dimensions } = variable;
  const time = axes.findIndex((axis) => axis && roleOf(axis) === "T");
  const extra = shape.findIndex((length, k) => length !== 1 && ![x, y, time].includes(k));
  if (extra >= 0)
    throw new InputError(`${file}: ${variable.name} also varies along ${dimensions[extra]}, which is not x, y or time`);
  if (shape[time] === 0) throw new InputError(`${file}: ${variable.name} has no records`);
  const [across, up] = [axes[x], axes[y]] as Variable[];
  const [xs, ys] = [across, up].map((axis) => placesAlong(axis, file));
  const packing = packingOf(variable);

  const sheets = Array.from({ length: shape[time] ?? 1 }, (_, frame): Grid => {
    const read: Grid["read"] = ({ column, row, columns, rows }) => {
      const start = shape.map((_, k) => (k === x ? column : k === y ? row : k === time ? frame : 0));
      const block = variable.read(
        start,
        shape.map((_, k) => (k === x ? columns : k === y ? rows : 1)),
      );
      if (x > y) return block;
      return new Float64Array(block.length).map((_, k) => block[(k % columns) * rows + Math.floor(k / columns)]);
    };
    return { xs, ys, read, ...packing };
  });
  const mappingName = textOf(attributes, "grid_mapping").split(":")[0];
  const mapping = dataset.variables.find(({ name }) => name === mappingName);
  const system = mappedSystem(mapping?.attributes ?? attributes);
  const clock = axes[time];
  return {
    sheets,
    times: clock && secondsAlong(clock, file),
    system: isLongitude(across) && !system?.isGeographic ? DEGREES : system,
    isDepth: /^down$/i.test(textOf(attributes, "positive")),
    unit: textOf(attributes, "units"),
  };
}

function packingOf({ attributes, type = "" }: Variable): Pick<Grid, "unpack" | "isUnmarked"> {
  const all = (key: string): readonly number[] => numbersOf(attributes, key);
  const isUnsigned = /^true$/i.test(textOf(attributes, "_Unsigned")) && type.startsWith("i");
  const meant = (stored: number): number => (isUnsigned && stored < 0 ? stored + 256 ** Number(type[1]) : stored);
  const named = [...all("_FillValue"), ...all("missing_value")];
  const marks = all("_FillValue").length > 0 || !(type in UNWRITTEN) ? named : [...named, UNWRITTEN[type]];
  const [min = -Infinity, max = Infinity] = (
    all("valid_range").length === 2 ? all("valid_range") : [all("valid_min")[0], all("valid_max")[0]]
  ).map((bound) => bound && meant(bound));
  const [[scale = 1], [offset = 0]] = [all("scale_factor"), all("add_offset")];
  const [tests, scaled] = [marks.map((mark) => unpacker(mark)), unpacker(undefined, scale, offset)];
  return {
    isUnmarked: named.length === 0,
    unpack(stored) {
      for (const test of tests) if (Number.isNaN(test(stored))) return Number.NaN;
      const value = meant(stored);
      return value < min || value > max ? Number.NaN : scaled(value);
    },
  };
}

/** GMT's first format, in which GEBCO came for years: ranges, and one list of values from the north-west. */
function oldGmtTerrain({ variables }: Dataset, file: string): Terrain | undefined {
  const found = ["z", "x_range", "y_range", "dimension"].map((wanted) => variables.find(({ name }) => name === wanted));
  if (!found.every((variable) => variable?.shape.length === 1)) return undefined;
  const [z, ...header] = found as Variable[];
  const [[west, east], [south, north], [columns, rows]] = header.map(valuesOf);
  if (columns * rows !== z.shape[0]) throw new InputError(`${file}: z does not have ${columns} by ${rows} values`);
  const [isByCell = 0] = numbersOf(z.attributes, "node_offset");
  const axis = (from: number, to: number, length: number): Float64Array => {
    const step = (to - from) / (length - 1 + isByCell);
    return evenAxis(file, from + (isByCell * step) / 2, step, length);
  };
  const read = rowByRow(columns, (start, count) => z.read([start], [count]));
  return { sheets: [{ xs: axis(west, east, columns), ys: axis(north, south, rows), read, ...packingOf(z) }] };
}
