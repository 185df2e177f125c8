import type { Cloud } from "../cloud/cloud.js";
import type { Mesh } from "../cloud/topology/mesh.js";
import { cloudOfMesh } from "../cloud/topology/sides.js";
import { InputError } from "../errors.js";
import { lookUpMethod } from "../methods/registry.js";
import { kernelNames } from "../operators/named-kernels.js";
import type { Case } from "../problem/problem.js";
import type { NodeStencil } from "../solver/node-stencil.js";

/**
 * Returns a function that gives the stencil and the weights of a node of `mesh`, or undefined for a method that has
 * none to show. `keys` is the `case` of a run's summary, or a case's `resolved`.
 */
export function stencilFinder(keys: Case["resolved"], mesh: Mesh): (node: number) => NodeStencil | undefined {
  const { method } = keys as Pick<Case, "method">;
  let cloud: Cloud | undefined;
  return (node) => {
    if (!Number.isInteger(node) || node < 0 || node >= mesh.count)
      throw new InputError(`there is no node ${node}; they are numbered from 0 to ${mesh.count - 1}`);
    cloud ??= cloudOfMesh(mesh);
    // A run may be of a plugin that is not loaded here.
    const isKnown = method.kernel === undefined || kernelNames().includes(`${method.kernel}`);
    return isKnown ? lookUpMethod(method.name)?.stencilAt?.(cloud, node, method) : undefined;
  };
}
