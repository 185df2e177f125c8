/** What a mesh's cells alone can tell: which of them meet, where the mesh ends, and so the cloud that it came from. */
import { boundaryOfLine, boundaryOfLinks } from "./boundary.js";
import type { Cloud } from "./cloud.js";
import type { Domain } from "./domain.js";
import { dualOfLine, dualOfTriangles } from "./dual.js";
import type { Mesh } from "./mesh.js";
import { nextCorner } from "./triangulation.js";

/** For the side from each corner to the next of its triangle, the same side in the triangle across it, or −1. */
function oppositeSides({ count, cells }: Mesh): Int32Array {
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
export function cloudOfMesh(mesh: Mesh, domain: Domain): Cloud {
  const [x0, y0] = domain.bounds;
  const local = new Float64Array(2 * mesh.count).map((_, k) => (k % 2 ? mesh.y[k >> 1] - y0 : mesh.x[k >> 1] - x0));
  const nodes = { ...mesh, domain, origin: [x0, y0] as const, local, repairs: { merged: 0, added: 0 } };
  if (mesh.dimension === 1) return { ...nodes, pairs: dualOfLine(local).pairs, boundary: boundaryOfLine(mesh.count) };
  const opposite = oppositeSides(mesh);
  const links = freeSides(mesh.cells, opposite).map(([from, to]) => ({ from, to, name: "" }));
  const { pairs } = dualOfTriangles(local, { triangles: mesh.cells, opposite });
  return { ...nodes, pairs, boundary: boundaryOfLinks(local, links) };
}
