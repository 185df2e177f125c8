/** Methods and kernels of a user's own, which cases can then name. A plugin lasts as long as the process. */
import { InputError, requireKnownKeys, within } from "../errors.js";
import type { Kernel } from "../operators/basis.js";
import { addKernel, kernelNames } from "../operators/named-kernels.js";
import type { Case } from "../problem/problem.js";
import type { Method } from "../solver/method.js";
import { addMethod, knownMethodNames, requireMembers } from "./registry.js";

export interface Plugin {
  readonly methods?: readonly Method[];
  readonly kernels?: Readonly<Record<string, Kernel>>;
}

/** It is also a folder's name, and an item of a list on the command line. */
const NAME = /^[A-Za-z][\w.-]*$/;

/** What is in use, so that giving it twice does no harm. */
const [methodsInUse, kernelsInUse] = [new Map<string, Method>(), new Map<string, Kernel>()];

interface Source {
  /** From which a worker can load it again. */
  readonly url?: string;
  /** Changes with its code, so that a run of another version is not taken for one of this. */
  readonly stamp: string;
}

const sources = new Map<Plugin, Source>();

/** The stamps of the plugins that a case's method or kernel comes from, as `Case.inputs` holds them. */
export function pluginStamps({ name, kernel }: Case["method"]): Record<string, string> {
  const stamps = [...sources].flatMap(([{ methods = [], kernels = {} }, { stamp }]) => [
    ...(methods.some((method) => method.name === name) ? [[`the plugin of ${name}`, stamp]] : []),
    ...(Object.hasOwn(kernels, `${kernel}`) ? [[`the plugin of ${kernel}`, stamp]] : []),
  ]);
  return Object.fromEntries(stamps);
}

/** The URL of each plugin; undefined if one has none. */
export function pluginSources(): string[] | undefined {
  const all = [...sources.values()].map(({ url }) => url);
  return all.every((source) => source !== undefined) ? all : undefined;
}

function requireNewName(name: unknown, taken: readonly string[]): void {
  if (typeof name !== "string" || !NAME.test(name))
    throw new InputError(
      `its name must be a letter and then letters, digits, dots or hyphens, but is ${JSON.stringify(name)}`,
    );
  if (taken.includes(name)) throw new InputError(`the name "${name}" is taken`);
}

/** Makes a plugin's methods and kernels known by their names. If any is at fault, none is. */
export function usePlugin(plugin: Plugin): void {
  // Its code is unknown, so it counts as another in each process.
  addPlugin(plugin, { stamp: `given at ${performance.timeOrigin}` });
}

export function addPlugin(plugin: Plugin, source: Source): void {
  if (typeof plugin !== "object" || !plugin)
    throw new InputError("a plugin's default export is { methods: [...], kernels: { ... } }");
  requireKnownKeys(plugin, ["methods", "kernels"]);
  const { methods = [], kernels = {} } = plugin;
  if (!Array.isArray(methods)) throw new InputError("methods: expected a list");
  if (typeof kernels !== "object" || !kernels || Array.isArray(kernels))
    throw new InputError("kernels: expected kernels by name");
  if (methods.length + Object.keys(kernels).length === 0) throw new InputError("it has no methods and no kernels");

  const newMethods = methods.filter((method) => methodsInUse.get(method?.name) !== method || !method);
  newMethods.forEach((method, k) => {
    within(`method ${method?.name ?? k + 1}`, () => {
      requireNewName(method?.name, ["all", ...knownMethodNames(), ...newMethods.slice(0, k).map(({ name }) => name)]);
      requireMembers(method, ["defaultCfl"]);
    });
  });
  const newKernels = Object.entries(kernels).filter(([name, kernel]) => kernelsInUse.get(name) !== kernel || !kernel);
  for (const [name, kernel] of newKernels) {
    within(`kernel ${name}`, () => {
      requireNewName(name, kernelNames());
      const missing = (["value", "slope"] as const).filter((member) => typeof kernel?.[member] !== "function");
      if (missing.length > 0) throw new InputError(`it has no function ${missing.join(" or ")}`);
    });
  }

  for (const method of newMethods) {
    methodsInUse.set(method.name, method);
    addMethod(method);
  }
  for (const [name, kernel] of newKernels) {
    kernelsInUse.set(name, kernel);
    addKernel(name, kernel);
  }
  if (newMethods.length + newKernels.length > 0) sources.set(plugin, source);
}
