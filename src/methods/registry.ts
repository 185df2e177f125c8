import { InputError } from "../errors.js";
import type { Case } from "../problem/problem.js";
import type { Method } from "../solver/method.js";
import { requireSupport } from "../solver/support.js";
import { BASELINES } from "./baselines/methods.js";
import { fpm } from "./fpm/method.js";
import { pfem } from "./pfem/method.js";
import { rbfFd } from "./rbf-fd/method.js";

const METHODS: readonly Method[] = [fpm, rbfFd, pfem, ...BASELINES];

export const METHOD_NAMES: readonly string[] = METHODS.map(({ name }) => name);

/** Every method and preset, as a case names it. */
export const methodNames: readonly string[] = METHODS.flatMap(({ name, presets = [] }) => [
  name,
  ...presets.map((preset) => `${name}:${preset}`),
]);

export function findMethod(name: string): Method {
  const method = METHODS.find((candidate) => candidate.name === name);
  if (method) return method;
  throw new InputError(`method: there is no method "${name}"; choose from ${METHOD_NAMES.join(", ")}`);
}

const MEMBERS = ["bytesPerNode", "maxNodes", "check", "create"] as const;

function requireMembers(method: Method): Method {
  if (typeof method === "string")
    throw new InputError(`method: a name goes into the case, as in loadCase(path, { set: { method: "${method}" } })`);
  const missing = MEMBERS.filter((member) => method[member] === undefined);
  if (missing.length > 0) throw new InputError(`method: it has no ${missing.join(", ")}`);
  return method;
}

/** The case's method, or a caller's own in its place, once it is known to be able to run the case. */
export function methodFor(description: Case, own?: Method): Method {
  const method = own ? requireMembers(own) : findMethod(description.method.name);
  requireSupport(description, method, METHODS);
  method.check(description);
  return own || !method.footprint ? method : { ...method, ...method.footprint(description) };
}
