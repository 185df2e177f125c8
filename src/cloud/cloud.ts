import { InputError, requireKnownKeys, showPlace } from "../errors.js";
import type { Draft } from "./generation/draft.js";
import { adoptNodes } from "./generation/given.js";
import { hilbertOrder } from "./generation/hilbert.js";
import { type LayoutOptions, layNodes } from "./generation/layout.js";
import { boundaryOfLine, boundaryOfLinks, type CloudBoundary } from "./geometry/boundary.js";
import { createDomain, type Domain, type DomainSpec } from "./geometry/domain.js";
import { dualOfLine, dualOfTriangles, type Pairs } from "./geometry/dual.js";
import type { Point } from "./geometry/polygon.js";
import type { Mesh } from "./topology/mesh.js";
import { triangulate } from "./topology/triangulation.js";

/** Nodes that fill a domain, sorted along a Hilbert curve (by x in 1D). */
export interface Cloud extends Mesh {
  readonly domain: Domain;
  /** The lower corner of the domain's bounds. */
  readonly origin: Point;
  /** x and y by turns, relative to `origin`. Take differences of these: they keep their digits at any easting. */
  readonly local: Float64Array;
  readonly boundary: CloudBoundary;
  /** The edges between natural neighbours, with their antisymmetric coefficients. */
  readonly pairs: Pairs;
  /** The axes along which its opposite sides are joined. Operators wrap around them. */
  readonly periodic?: LayoutOptions["periodic"];
  /** Of nodes that were given: how many were duplicates, and how many were added to complete the boundary. */
  readonly repairs: { readonly merged: number; readonly added: number };
}

export type CloudOptions = LayoutOptions | ({ readonly points: readonly Point[] } & Pick<LayoutOptions, "periodic">);

export function createCloud(shape: Domain | DomainSpec, options: CloudOptions): Cloud {
  if (typeof options !== "object" || !options) throw new InputError("a cloud needs a spacing, or points");
  const keys = "points" in options ? ["points"] : ["spacing", "layout", "jitter", "seed"];
  requireKnownKeys(options, [...keys, "periodic", "maxNodes"]);
  const domain = "dimension" in shape ? shape : createDomain(shape);
  const { draft, ...repairs } =
    "points" in options
      ? adoptNodes(domain, options.points)
      : { draft: layNodes(domain, options), merged: 0, added: 0 };
  const [x0, y0, x1, y1] = domain.bounds;
  const size = Math.max(x1 - x0, y1 - y0);
  const { count } = draft;

  const order = domain.dimension === 1 ? orderByX(draft) : hilbertOrder(draft.points, size);
  const rank = new Uint32Array(count);
  const local = new Float64Array(2 * count);
  const [x, y] = [new Float64Array(count), new Float64Array(count)];
  order.forEach((node, i) => {
    rank[node] = i;
    local[2 * i] = draft.points[2 * node];
    local[2 * i + 1] = draft.points[2 * node + 1];
    x[i] = local[2 * i] + x0;
    y[i] = local[2 * i + 1] + y0;
  });
  const { periodic } = options;
  const origin = [x0, y0] as const;
  const nodes = { domain, dimension: domain.dimension, count, origin, local, x, y, repairs, periodic };

  if (domain.dimension === 1) {
    const dual = dualOfLine(local);
    return { ...nodes, ...dual, cells: Uint32Array.from(dual.pairs.nodes), boundary: boundaryOfLine(count) };
  }
  const links = draft.links.map(({ from, to, name }) => ({ from: rank[from], to: rank[to], name }));
  const triangulation = triangulate(local, size, links);
  const dual = dualOfTriangles(local, triangulation);
  const lost = dual.area.findIndex((area) => !(area > 0));
  if (lost >= 0) throw new InputError(`the node at ${showPlace(x[lost], y[lost])} is too close to another to be used`);
  return { ...nodes, ...dual, cells: triangulation.triangles, boundary: boundaryOfLinks(local, links) };
}

function orderByX({ count, points }: Draft): Uint32Array {
  return Uint32Array.from({ length: count }, (_, i) => i).sort((a, b) => points[2 * a] - points[2 * b]);
}
