/** The gradient D, the average M and the hyperviscosity H ∝ −(−Δ)^k of Brecht and others (2017), and ours in their place. */
import type { Cloud } from "../../cloud/cloud.js";
import { onEveryRank, type Subdomain } from "../../cloud/subdomain.js";
import { within } from "../../errors.js";
import { type BalanceOptions, buildBalancedOperators } from "../../operators/balance.js";
import { gaussian, polyharmonic } from "../../operators/basis.js";
import { buildOperators } from "../../operators/build.js";
import { monomialsUpTo } from "../../operators/derivative.js";
import { type HyperviscosityOptions, laplacianPower, scaledToDamp } from "../../operators/hyperviscosity.js";
import type { SparseOperator } from "../../operators/sparse.js";
import type { NodeStencil } from "../../solver/node-stencil.js";
import type { RbfOptions } from "./options.js";

export interface SchemeOperators {
  /** One for x and, in 2D, one for y. */
  readonly gradient: readonly SparseOperator[];
  /** The default scheme takes the node's own value. */
  readonly average?: SparseOperator;
  /** For a speed of 1. */
  readonly damping: SparseOperator;
  /** Where there is no hyperviscosity to stabilise a node. */
  readonly undamped: (node: number) => boolean;
}

/** The finest mode then loses most of itself in one step, whose length is a spacing in 1D and half of one in 2D. */
const STRENGTH = { 1: 1, 2: 2 };

const axesOf = ({ dimension }: Cloud): ("x" | "y")[] => (["x", "y"] as const).slice(0, dimension);

export function buildScheme(cloud: Cloud, options: RbfOptions, subdomain?: Subdomain): SchemeOperators {
  return within("method", () => {
    const [balance, viscosity] = stencilsOf(cloud, options);
    // Every rank must take part in finding the spectral radius, or else none.
    const { average, source, laplacian } = onEveryRank(subdomain, () => {
      const first = options.preset
        ? buildBalancedOperators(cloud, balance)
        : { average: undefined, source: buildOperators(cloud, axesOf(cloud), balance) };
      return { ...first, laplacian: laplacianPower(cloud, viscosity, first.source[0]) };
    });
    const { operator, coefficients } = scaledToDamp(
      cloud,
      laplacian,
      { ...viscosity, strength: STRENGTH[cloud.dimension] },
      subdomain,
    );
    return { gradient: source, average, damping: operator, undamped: (node) => coefficients[node] === 0 };
  });
}

export function stencilAt(cloud: Cloud, node: number, options: RbfOptions): NodeStencil {
  const [{ basis, degree, size }] = stencilsOf(cloud, options);
  const gradient = buildOperators(cloud, axesOf(cloud), { basis, degree, size, at: [[cloud.x[node], cloud.y[node]]] });
  return {
    meaning: "RBF-FD weights of the first derivatives, in 1/m. Bores and boundaries use fpm's faces.",
    nodes: [...gradient[0].nodes],
    weights: gradient.map(({ weights }) => [...weights]),
  };
}

type Stencils = [BalanceOptions, HyperviscosityOptions];

function stencilsOf(cloud: Cloud, options: RbfOptions): Stencils {
  return options.preset ? paperStencils(cloud, options) : defaultStencils(cloud, options);
}

export function defaultSize(dimension: 1 | 2, options: RbfOptions): { degree: number; size: number } {
  const { degree = 2, size = 2 * monomialsUpTo(degree, dimension).length + 1 } = options;
  return { degree, size };
}

/** The Laplacian's power is the lowest whose error is of higher order than the derivatives'. */
function defaultStencils({ dimension }: Cloud, options: RbfOptions): Stencils {
  const { degree, size } = defaultSize(dimension, options);
  const power = Math.floor(degree / 2) + 1;
  return [
    { degree, size },
    { degree, size, power, basis: polyharmonic(2 * power + 1) },
  ];
}

/** The paper's ε is 0.1 over a grid's diagonal, which is the radius of its stencils of 3 and of 9 nodes. */
function paperStencils({ dimension, count, pairs }: Cloud, options: RbfOptions): Stencils {
  const isGrid = pairs.count <= 2 * count;
  const { size = dimension === 1 ? 3 : isGrid ? 9 : 25 } = options;
  const radius = dimension === 1 ? (size - 1) / 2 : Math.sqrt(size / 9);
  return [
    { basis: gaussian(0.1 * radius), degree: 1, size },
    { basis: gaussian(2), degree: 2, size: dimension === 1 ? 5 : 13 },
  ];
}
