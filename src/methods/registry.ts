import { InputError } from "../errors.js";
import type { Method } from "../solver/solver.js";
import { BASELINES } from "./baselines/methods.js";
import { fpm } from "./fpm/method.js";
import { pfem } from "./pfem/method.js";
import { rbfFd } from "./rbf-fd/method.js";

const METHODS: readonly Method[] = [fpm, rbfFd, pfem, ...BASELINES];

export const METHOD_NAMES: readonly string[] = METHODS.map(({ name }) => name);

export function findMethod(name: string): Method {
  const method = METHODS.find((candidate) => candidate.name === name);
  if (method) return method;
  throw new InputError(`method: there is no method "${name}"; choose from ${METHOD_NAMES.join(", ")}`);
}

const MEMBERS = ["bytesPerNode", "maxNodes", "check", "create"] as const;

/** For a method that a caller has made. */
export function requireMethod(method: Method): Method {
  if (typeof method === "string")
    throw new InputError(`method: a name goes into the case, as in loadCase(path, { set: { method: "${method}" } })`);
  const missing = MEMBERS.filter((member) => method[member] === undefined);
  if (missing.length > 0) throw new InputError(`method: it has no ${missing.join(", ")}`);
  return method;
}
