/** The source terms of a case: friction, Coriolis, wind and viscosity. */
import type { Box } from "../cloud/geometry/polygon.js";
import { InputError, showPlace } from "../errors.js";
import type { Field, Problem, Wind } from "../problem/problem.js";
import type { CaseSpec, FieldSpec } from "./schema.js";
import type { Values } from "./values.js";

type Physics = Pick<Problem, "manning" | "chezy" | "linearFriction" | "coriolis" | "viscosity" | "wind">;

/** rad/s */
const EARTH_ROTATION = 7.292115e-5;

/** Along each side of the table of f. */
const CELLS = 64;

/** kg/m³ */
const AIR_DENSITY = 1.225;

/** Garratt's (1977) drag of the sea at a wind speed in m/s, which stops rising in a hurricane. */
const seaDrag = (speed: number): number => Math.min(3.5e-3, (0.75 + 0.067 * speed) * 1e-3);

export async function compilePhysics(spec: CaseSpec, values: Values): Promise<Physics> {
  const laws = Object.entries(spec.friction).filter(([, value]) => value !== 0);
  if (laws.length > 1) throw new InputError(`friction: give one law, not ${laws.map(([law]) => law).join(" and ")}`);
  if (spec.friction.chezy === 0) throw new InputError("friction.chezy: must be above 0; leave it out for no friction");
  if (spec.coriolis && values.dimension === 1) {
    throw new InputError("coriolis: there is no v in one dimension; use a narrow box with periodic sides");
  }
  const signed = async (key: string, given: FieldSpec | undefined, mayBeZero = true): Promise<Field | undefined> => {
    if (!given) return undefined;
    const field = await values.field(key, given, true);
    return (x, y) => {
      const value = field(x, y);
      if (value > 0 || (mayBeZero && value === 0)) return value;
      const rule = mayBeZero ? "cannot be negative" : "must be above 0";
      throw new InputError(
        `${key}: ${rule}, but is ${value} at ${showPlace(...values.toCase(x, y), values.dimension)}`,
      );
    };
  };
  return {
    manning: await signed("friction.manning", spec.friction.manning),
    chezy: await signed("friction.chezy", spec.friction.chezy, false),
    linearFriction: await signed("friction.linear", spec.friction.linear),
    viscosity: await signed("viscosity", spec.viscosity),
    coriolis: await compileCoriolis(spec, values),
    wind: spec.wind && (await compileWind(spec.wind, values)),
  };
}

/** Longitude and latitude bring their own f, unless the case gives one. */
async function compileCoriolis({ coriolis }: CaseSpec, values: Values): Promise<Field | undefined> {
  const { projection, domain } = values.setting;
  const isByLatitude =
    coriolis === "latitude" ? !values.hasConstant(coriolis) : coriolis === undefined && projection?.crs.isGeographic;
  if (!isByLatitude) return coriolis ? values.field("coriolis", coriolis) : undefined;
  if (!projection) throw new InputError("coriolis: latitude needs a crs");
  return tabulated(
    (x, y) => 2 * EARTH_ROTATION * Math.sin((projection.toGlobe(x, y)[1] * Math.PI) / 180),
    domain.bounds,
  );
}

/** A smooth field, made quick: bilinear between its values on a grid. */
function tabulated(field: Field, [west, south, east, north]: Box): Field {
  const [dx, dy] = [(east - west) / CELLS, (north - south) / CELLS];
  const table = new Float64Array((CELLS + 1) ** 2).map((_, k) =>
    field(west + dx * (k % (CELLS + 1)), south + dy * Math.floor(k / (CELLS + 1))),
  );
  return (x, y) => {
    const column = Math.max(0, Math.min(CELLS - 1, Math.floor((x - west) / dx)));
    const row = Math.max(0, Math.min(CELLS - 1, Math.floor((y - south) / dy)));
    const across = (x - west) / dx - column;
    const at = row * (CELLS + 1) + column;
    const below = table[at] + across * (table[at + 1] - table[at]);
    const above = table[at + CELLS + 1] + across * (table[at + CELLS + 2] - table[at + CELLS + 1]);
    return below + ((y - south) / dy - row) * (above - below);
  };
}

async function compileWind(
  { stress, velocity, drag, density }: NonNullable<CaseSpec["wind"]>,
  values: Values,
): Promise<Wind> {
  const given = stress ?? velocity;
  if (given === undefined || (stress !== undefined && velocity !== undefined)) {
    throw new InputError("wind: give either stress (N/m²) or velocity (m/s, 10 m above the water)");
  }
  if (stress !== undefined && drag !== undefined)
    throw new InputError("wind.drag: it applies to a velocity, not to a stress");
  const key = stress === undefined ? "wind.velocity" : "wind.stress";
  const components = Array.isArray(given) ? given : [given];
  if (components.length !== values.dimension && !(values.dimension === 1 && components[1] === 0)) {
    throw new InputError(`${key}: expected ${values.dimension === 1 ? "one value, as there is no y" : "[x, y]"}`);
  }
  const { u: east, v: north } = values.turned(
    await values.forcing(key, components[0]),
    await values.forcing(key, components[1] ?? 0),
  );
  return {
    isUniform:
      !values.setting.projection?.isReprojected &&
      components.every((part) => [...values.uses(key, part)].every((name) => name === "t")),
    isSteady: components.every((part) => typeof part !== "object" && ![...values.uses(key, part)].includes("t")),
    stress: (x, y, t) => {
      const [u, v] = [east(x, y, t), north(x, y, t)];
      const speed = Math.sqrt(u * u + v * v);
      const factor = (velocity === undefined ? 1 : AIR_DENSITY * (drag ?? seaDrag(speed)) * speed) / density;
      return [factor * u, factor * v];
    },
  };
}
