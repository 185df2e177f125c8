/** What a mesh's cells alone can tell: which of them meet, where the mesh ends, and so the cloud that it came from. */

import type { Cloud } from "../cloud.js";
import { boundaryOfLine, boundaryOfLinks } from "../geometry/boundary.js";
import { createDomain, type Domain } from "../geometry/domain.js";
import { dualOfLine, dualOfTriangles } from "../geometry/dual.js";
import { type Point, signedArea } from "../geometry/polygon.js";
import type { Mesh } from "./mesh.js";
import { nextCorner } from "./triangulation.js";

/** For the side from each corner to the next of its triangle, the same side in the triangle across it, or −1. */
export function oppositeSides({ count, cells }: Mesh): Int32Array {
  const [firstFrom, nextFrom] = [new Int32Array(count).fill(-1), new Int32Array(cells.length)];
  const opposite = new Int32Array(cells.length).fill(-1);
  for (let side = 0; side < cells.length; side++) {
    let other = firstFrom[cells[nextCorner(side)]];
    while (other >= 0 && cells[nextCorner(other)] !== cells[side]) other = nextFrom[other];
    if (other >= 0) {
      opposite[side] = other;
      opposite[other] = side;
    }
    nextFrom[side] = firstFrom[cells[side]];
    firstFrom[cells[side]] = side;
  }
  return opposite;
}

function freeSides(cells: Uint32Array, opposite: Int32Array): [from: number, to: number][] {
  const sides: [number, number][] = [];
  for (let side = 0; side < cells.length; side++)
    if (opposite[side] < 0) sides.push([cells[side], cells[nextCorner(side)]]);
  return sides;
}

/** The sides that belong to one triangle only, each with the mesh on its left. A line has none. */
export function outlineOf(mesh: Mesh): [from: number, to: number][] {
  return mesh.dimension === 1 ? [] : freeSides(mesh.cells, oppositeSides(mesh));
}

/** A stored mesh as a cloud, in its own order and with its own cells. Its boundaries have lost their names. */
export function cloudOfMesh(mesh: Mesh): Cloud {
  const [x0, y0] = [mesh.x, mesh.y].map((along) => along.reduce((a, b) => Math.min(a, b)));
  const local = new Float64Array(2 * mesh.count).map((_, k) => (k % 2 ? mesh.y[k >> 1] - y0 : mesh.x[k >> 1] - x0));
  const nodes = { ...mesh, origin: [x0, y0] as const, local, repairs: { merged: 0, added: 0 } };
  if (mesh.dimension === 1) {
    const domain = createDomain({ interval: [x0, mesh.x[mesh.count - 1]] });
    return { ...nodes, domain, pairs: dualOfLine(local).pairs, boundary: boundaryOfLine(mesh.count) };
  }
  const opposite = oppositeSides(mesh);
  const sides = freeSides(mesh.cells, opposite);
  let domain: Domain | undefined;
  return {
    ...nodes,
    pairs: dualOfTriangles(local, { triangles: mesh.cells, opposite }).pairs,
    boundary: boundaryOfLinks(
      local,
      sides.map(([from, to]) => ({ from, to, name: "" })),
    ),
    // Particles may lie in several pools, which make no domain; but their stencils ask for none.
    get domain() {
      domain ??= domainWithin(mesh, new Map(sides));
      return domain;
    },
  };
}

function domainWithin({ x, y }: Mesh, following: Map<number, number>): Domain {
  const rings: Point[][] = [];
  for (const start of following.keys()) {
    const ring: Point[] = [];
    for (let node = start, next = following.get(node); next !== undefined; node = next, next = following.get(node)) {
      ring.push([x[node], y[node]]);
      following.delete(node);
    }
    rings.push(ring);
  }
  const [polygon, ...holes] = rings.sort((a, b) => signedArea(b) - signedArea(a));
  return createDomain({ polygon, holes });
}
