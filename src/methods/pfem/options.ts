import { z } from "zod";
import { InputError } from "../../errors.js";
import type { Case } from "../../problem/problem.js";
import { parseOptions } from "../../solver/options.js";

const schema = z.strictObject({
  name: z.string(),
  preset: z.literal("paper", 'the one preset is "paper"').optional(),
  alpha: z.number().min(0.6).optional(),
  merge: z.number().min(0.1).max(0.7).default(0.5),
  insert: z.number().min(1.5).max(4).optional(),
  diffusion: z.number().min(0).optional(),
});

export type PfemOptions = z.output<typeof schema>;

export function readOptions(method: Case["method"]): PfemOptions {
  const options = parseOptions(schema, method);
  if (options.preset && options.insert) throw new InputError("method.insert: pfem:paper inserts no particles");
  if (!options.preset && options.diffusion !== undefined) {
    throw new InputError("method.diffusion: only pfem:paper has a constant diffusion");
  }
  return options;
}
