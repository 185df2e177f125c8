import { z } from "zod";
import { InputError } from "../../errors.js";
import { Limiter, RiemannSolver } from "../../kernels/assembly/finite-volume/choices.js";
import type { Case } from "../../problem/problem.js";
import { parseOptions } from "../../solver/options.js";

export const FLUXES = {
  roe: RiemannSolver.Roe,
  hll: RiemannSolver.Hll,
  "central-upwind": RiemannSolver.CentralUpwind,
  rusanov: RiemannSolver.Rusanov,
};

export const LIMITERS = {
  mc: Limiter.Mc,
  minmod: Limiter.Minmod,
  "van-leer": Limiter.VanLeer,
  "van-albada": Limiter.VanAlbada,
  superbee: Limiter.Superbee,
};

/** One of some names, in any letter case and with or without what parts their words. */
function choice<const Name extends string>(names: readonly Name[]) {
  const bare = (name: unknown): string => `${name}`.toLowerCase().replace(/[^a-z0-9]/g, "");
  const matched = (value: unknown): unknown => names.find((name) => bare(name) === bare(value)) ?? value;
  return z.preprocess(matched, z.enum(names, `choose from ${names.join(", ")}`)).optional();
}

const namesOf = <Name extends string>(table: Record<Name, unknown>): Name[] => Object.keys(table) as Name[];

const schema = z.strictObject({
  name: z.string(),
  preset: z.literal("paper", 'the one preset is "paper"').optional(),
  flux: choice(namesOf(FLUXES)),
  order: z.literal([1, 2], "choose from 1, 2").optional(),
  limiter: choice(namesOf(LIMITERS)),
  integrator: choice(["hancock", "euler", "ssp-rk2", "ssp-rk3", "ssp-rk43", "rk4"]),
  form: choice(["hydrostatic", "deviation"]),
  reconstruction: choice(["separate", "blended"]),
  stages: z.int().min(2).max(4).optional(),
  fallback: z.boolean().optional(),
  localSteps: z.boolean().default(false),
});

export type FpmOptions = z.output<typeof schema>;

export function readOptions(method: Case["method"]): FpmOptions {
  const options = parseOptions(schema, method);
  const refuse = (keys: readonly (keyof FpmOptions)[], reason: string): void => {
    for (const key of keys) if (options[key] !== undefined) throw new InputError(`method.${key}: ${reason}`);
  };
  if (options.preset)
    refuse(
      ["flux", "order", "limiter", "integrator", "form", "reconstruction"],
      "fpm:paper has made this choice; use fpm",
    );
  else {
    refuse(["stages"], "only fpm:paper has this option; fpm has integrator");
    refuse(["fallback"], "only fpm:paper has this option; fpm hands over to no other scheme");
  }
  if (options.order === 1) refuse(["limiter", "reconstruction"], "order 1 has no slopes");
  return options;
}
