import { z } from "zod";
import { InputError } from "../../errors.js";
import type { Kernel } from "../../operators/basis.js";
import { monomialsUpTo } from "../../operators/derivative.js";
import { namedKernel } from "../../operators/named-kernels.js";
import type { Case } from "../../problem/problem.js";
import { parseOptions } from "../../solver/options.js";

export const PRESETS = ["conservative", "paper"] as const;

const schema = z.strictObject({
  name: z.string(),
  preset: z.enum(PRESETS, `choose from ${PRESETS.join(", ")}`).optional(),
  degree: z.int().min(2).max(6).optional(),
  size: z.int().min(3).max(100).optional(),
  kernel: z.string().optional(),
  shape: z.number().positive().optional(),
  power: z.int().min(2).max(11).optional(),
  filterWidth: z.number().min(0).optional(),
  hyperviscosity: z.number().min(0).default(1),
  unbalanced: z.boolean().default(false),
  dryDepth: z.number().positive().optional(),
  fallback: z.boolean().default(true),
});

export type RbfOptions = z.output<typeof schema>;

export function readOptions(method: Case["method"]): RbfOptions {
  const data = parseOptions(schema, method);
  const isPaper = data.preset === "paper";
  if (isPaper && data.degree) throw new InputError("method.degree: rbf-fd:paper has linear terms only");
  if (!isPaper && data.dryDepth) throw new InputError("method.dryDepth: only rbf-fd:paper has this threshold");
  if (data.preset === "conservative" && data.unbalanced)
    throw new InputError("method.unbalanced: rbf-fd:conservative is always well-balanced; use rbf-fd");
  if (!isPaper && data.filterWidth !== undefined)
    throw new InputError("method.filterWidth: only rbf-fd:paper has this average");
  try {
    kernelOf(data);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`method.${error.message}`) : error;
  }
  return data;
}

/** That of the gradient, if the case chooses one. A shape alone changes the paper's Gaussian. */
export function kernelOf({ preset, kernel, shape, power }: RbfOptions): Kernel | undefined {
  if (kernel === undefined && shape === undefined && power === undefined) return undefined;
  return namedKernel({ kernel: kernel ?? (preset === "paper" ? "gaussian" : undefined), shape, power });
}

export const defaultSize = (degree: number, dimension: 1 | 2): number =>
  2 * monomialsUpTo(degree, dimension).length + 1;

/** Of our own two schemes. */
export function stencilShapeOf(dimension: 1 | 2, options: RbfOptions): { degree: number; size: number } {
  const { degree = options.preset === "conservative" ? 4 : 2, size = defaultSize(degree, dimension) } = options;
  return { degree, size };
}
