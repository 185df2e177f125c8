import { InputError } from "../errors.js";
import { fpm } from "./fpm/method.js";
import type { Method } from "./solver.js";

const METHODS: readonly Method[] = [fpm];

export function findMethod(name: string): Method {
  const method = METHODS.find((candidate) => candidate.name === name);
  if (method) return method;
  throw new InputError(`method: there is no method "${name}"; choose from ${METHODS.map((m) => m.name).join(", ")}`);
}
