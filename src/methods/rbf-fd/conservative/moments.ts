/**
 * The means of monomials over each node's cell. A monomial m of degree n about the node has ∇·(x m) = (n + d) m in d
 * dimensions, so its integral is a flux through the cell's faces. The boundary runs through the node, and has none.
 */
import type { Cloud } from "../../../cloud/cloud.js";
import { faceQuadrature } from "../../../cloud/geometry/faces.js";
import { representatives } from "../../../cloud/topology/periodic.js";
import { monomialsUpTo } from "../../../operators/derivative.js";
import { writeMonomials } from "../../../operators/polynomial-fit.js";

/** Returns a function that gives the first `count` means less the values at the node, with lengths in units of `radius`. */
export function cellMoments(cloud: Cloud, degree: number): (node: number, radius: number, count: number) => number[] {
  const { dimension, local, pairs } = cloud;
  const degrees = monomialsUpTo(degree, dimension).map(([a, b]) => a + b);
  const terms = degrees.length;
  const representative = representatives(cloud, cloud.periodic ?? {});
  const fluxes = new Float64Array(terms * cloud.count);
  const monomials = new Float64Array(terms);
  const add = (node: number, x: number, y: number, normalX: number, normalY: number): void => {
    writeMonomials(x, y, degree, dimension, monomials);
    const outwards = x * normalX + y * normalY;
    for (let k = 0, at = terms * representative[node]; k < terms; k++) fluxes[at + k] += outwards * monomials[k];
  };
  const overFace = faceQuadrature(cloud);
  for (let pair = 0; pair < pairs.count; pair++) {
    const a = pairs.nodes[2 * pair];
    const b = pairs.nodes[2 * pair + 1];
    overFace(pair, degree, (x, y, normalX, normalY) => {
      add(a, x, y, normalX, normalY);
      add(b, x + local[2 * a] - local[2 * b], y + local[2 * a + 1] - local[2 * b + 1], -normalX, -normalY);
    });
  }
  return (node, radius, count) => {
    const area = fluxes[terms * node] / dimension;
    const means = [0];
    for (let k = 1; k < count && area > 0; k++)
      means.push(fluxes[terms * node + k] / ((degrees[k] + dimension) * area * radius ** degrees[k]));
    return means;
  };
}
