import { z } from "zod";
import { InputError } from "../../errors.js";
import type { Case } from "../../problem/problem.js";
import { parseOptions } from "../../solver/options.js";

const schema = z.strictObject({
  name: z.string(),
  preset: z.literal("paper", 'the one preset is "paper"').optional(),
  degree: z.int().min(2).max(6).optional(),
  size: z.int().min(3).max(100).optional(),
  hyperviscosity: z.number().min(0).default(1),
  unbalanced: z.boolean().default(false),
  dryDepth: z.number().positive().optional(),
});

export type RbfOptions = z.output<typeof schema>;

export function readOptions(method: Case["method"]): RbfOptions {
  const data = parseOptions(schema, method);
  if (data.preset && data.degree) throw new InputError("method.degree: rbf-fd:paper has linear terms only");
  if (!data.preset && data.dryDepth) throw new InputError("method.dryDepth: only rbf-fd:paper has this threshold");
  return data;
}
