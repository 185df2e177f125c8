import { InputError } from "../errors.js";
import type { Method } from "../problem/solver.js";
import { fpm } from "./fpm/method.js";
import { pfem } from "./pfem/method.js";
import { rbfFd } from "./rbf-fd/method.js";

const METHODS: readonly Method[] = [fpm, rbfFd, pfem];

export function findMethod(name: string): Method {
  const method = METHODS.find((candidate) => candidate.name === name);
  if (method) return method;
  throw new InputError(`method: there is no method "${name}"; choose from ${METHODS.map((m) => m.name).join(", ")}`);
}
