import { z } from "zod";
import { InputError } from "../../errors.js";
import type { Case } from "../../problem/problem.js";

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
  const { data, error } = schema.safeParse(method);
  if (error) {
    const [issue] = error.issues;
    if (issue.code !== "unrecognized_keys") throw new InputError(`method.${issue.path.join(".")}: ${issue.message}`);
    const known = Object.keys(schema.shape).slice(1).join(", ");
    throw new InputError(`method.${issue.keys[0]}: rbf-fd has no such option; choose from ${known}`);
  }
  if (data.preset && data.degree) throw new InputError("method.degree: rbf-fd:paper has linear terms only");
  if (!data.preset && data.dryDepth) throw new InputError("method.dryDepth: only rbf-fd:paper has this threshold");
  return data;
}
