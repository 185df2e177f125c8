import { InputError, within } from "../errors.js";
import type { Case } from "../problem/problem.js";
import type { Method } from "../solver/method.js";
import { requireSupport } from "../solver/support.js";
import { BASELINES } from "./baselines/methods.js";
import { fpm } from "./fpm/method.js";
import { pfem } from "./pfem/method.js";
import { rbfFd } from "./rbf-fd/method.js";

const METHODS: Method[] = [fpm, rbfFd, pfem, ...BASELINES];

/** Every method and preset, as a case names it, those of plugins included. */
export const knownMethodNames = (): string[] =>
  METHODS.flatMap(({ name, presets = [] }) => [name, ...presets.map((preset) => `${name}:${preset}`)]);

/** Every built-in method and preset, as a case names it. */
export const methodNames: readonly string[] = knownMethodNames();

export function addMethod(method: Method): void {
  METHODS.push(method);
}

export const lookUpMethod = (name: string): Method | undefined => METHODS.find((method) => method.name === name);

export function findMethod(name: string): Method {
  const method = lookUpMethod(name);
  if (method) return method;
  const names = METHODS.map((known) => known.name).join(", ");
  throw new InputError(`method: there is no method "${name}"; choose from ${names}`);
}

const MEMBERS = ["bytesPerNode", "maxNodes", "check", "create"] as const;

export function requireMembers(method: Method, further: readonly (keyof Method)[] = []): void {
  if (typeof method === "string")
    throw new InputError(`a name goes into the case, as in loadCase(path, { set: { method: "${method}" } })`);
  const missing = [...MEMBERS, ...further].filter((member) => method[member] === undefined);
  if (missing.length > 0) throw new InputError(`it has no ${missing.join(", ")}`);
}

/** The case's method, or a caller's own in its place, once it is known to be able to run the case. */
export function methodFor(description: Case, own?: Method): Method {
  if (own) within("method", () => requireMembers(own));
  const method = own ?? findMethod(description.method.name);
  requireSupport(description, method, METHODS);
  method.check(description);
  return own || !method.footprint ? method : { ...method, ...method.footprint(description) };
}
