/** Checks that every method makes of what a case asks of it. */
import type { z } from "zod";
import { InputError } from "../errors.js";
import type { Case } from "../problem/problem.js";

export function parseOptions<Schema extends z.ZodObject>(schema: Schema, method: Case["method"]): z.output<Schema> {
  const { data, error } = schema.safeParse(method);
  if (!error) return data;
  const [issue] = error.issues;
  if (issue.code !== "unrecognized_keys") throw new InputError(`method.${issue.path.join(".")}: ${issue.message}`);
  const known = Object.keys(schema.shape).slice(1).join(", ");
  const advice = known ? `no such option; choose from ${known}` : "no options";
  throw new InputError(`method.${issue.keys[0]}: ${method.name} has ${advice}`);
}

export function requireStableCfl({ method, time }: Case): void {
  if ((time.cfl ?? 0) > 1) throw new InputError(`time.cfl: ${method.name} is stable up to 1, but this is ${time.cfl}`);
}
