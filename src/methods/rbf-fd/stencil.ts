import type { Cloud } from "../../cloud/cloud.js";
import { buildOperators } from "../../operators/build.js";
import type { NodeStencil } from "../../solver/node-stencil.js";
import { axesOf } from "./operators.js";
import { kernelOf, type RbfOptions, stencilShapeOf } from "./options.js";
import { paperStencil } from "./paper/operators.js";

export function stencilAt(cloud: Cloud, node: number, options: RbfOptions): NodeStencil {
  const shape =
    options.preset === "paper"
      ? paperStencil(cloud, options)
      : { ...stencilShapeOf(cloud.dimension, options), basis: kernelOf(options) };
  const gradient = buildOperators(cloud, axesOf(cloud), { ...shape, at: [[cloud.x[node], cloud.y[node]]] });
  return {
    meaning:
      "RBF-FD weights of the first derivatives, in 1/m. Beside a boundary the scheme fits these nodes by least squares.",
    nodes: [...gradient[0].nodes],
    weights: gradient.map(({ weights }) => [...weights]),
  };
}
