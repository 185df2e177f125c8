import { InputError } from "../errors.js";
import type { Method } from "../problem/solver.js";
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
