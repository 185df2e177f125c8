/** The kernels that a case can name: ours, and those of plugins. */
import { InputError } from "../errors.js";
import { gaussian, inverseMultiquadric, type Kernel, multiquadric, polyharmonic } from "./basis.js";

const POLYHARMONIC = "polyharmonic";

const SHAPED = new Map<string, (shape: number) => Kernel>([
  ["gaussian", gaussian],
  ["multiquadric", multiquadric],
  ["inverse-multiquadric", inverseMultiquadric],
]);

export const kernelNames = (): string[] => [POLYHARMONIC, ...SHAPED.keys()];

/** φ(εr), for a kernel φ(r). */
function stretched(kernel: Kernel, shape: number): Kernel {
  const { slope, curvature, laplacian, smoothness } = kernel;
  return {
    smoothness,
    value: (r) => kernel.value(shape * r),
    slope: slope && ((r) => shape * slope.call(kernel, shape * r)),
    curvature: curvature && ((r) => shape ** 2 * curvature.call(kernel, shape * r)),
    laplacian:
      laplacian &&
      ((r, power, dimension) => shape ** (2 * power) * laplacian.call(kernel, shape * r, power, dimension)),
  };
}

export function addKernel(name: string, kernel: Kernel): void {
  SHAPED.set(name, (shape) => stretched(kernel, shape));
}

export interface KernelChoice {
  readonly kernel?: string;
  /** ε, in one over the stencil's radius; 1 if absent. */
  readonly shape?: number;
  /** The m of r^m; 3 if absent. */
  readonly power?: number;
}

/** Its messages open with the name of the key at fault. */
export function namedKernel({ kernel = POLYHARMONIC, shape, power }: KernelChoice): Kernel {
  if (kernel === POLYHARMONIC) {
    if (shape !== undefined)
      throw new InputError("shape: a polyharmonic kernel has none; name another kernel, such as gaussian");
    return polyharmonic(power ?? 3);
  }
  const create = SHAPED.get(kernel);
  if (!create)
    throw new InputError(
      `kernel: there is none named "${kernel}"; choose from ${kernelNames().join(", ")}, or load one with --plugin`,
    );
  if (power !== undefined) throw new InputError("power: only a polyharmonic kernel has one");
  return create(shape ?? 1);
}
