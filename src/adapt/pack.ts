import type { Cloud } from "../cloud/cloud.js";
import { boundaryOfLine, boundaryOfLinks } from "../cloud/geometry/boundary.js";
import { dualOfLine, dualOfTriangles } from "../cloud/geometry/dual.js";
import type { Triangulation } from "../cloud/topology/triangulation.js";
import type { Nodes } from "./nodes.js";

/** The present nodes as a cloud, with the lasting number of each. They follow their homes, and so the Hilbert curve. */
export function packCloud(nodes: Nodes): { cloud: Cloud; numbers: Uint32Array } {
  const { base, stars, levels, homes } = nodes;
  const starts = new Uint32Array(base.count + 1);
  for (let node = 0; node < levels.length; node++) if (levels[node] >= 0) starts[homes[node] + 1]++;
  for (let home = 0; home < base.count; home++) starts[home + 1] += starts[home];
  const count = starts[base.count];
  const numbers = new Uint32Array(count);
  for (let node = 0; node < levels.length; node++) if (levels[node] >= 0) numbers[starts[homes[node]]++] = node;
  if (base.dimension === 1) numbers.sort((a, b) => nodes.x[a] - nodes.x[b]);

  const ranks = new Uint32Array(levels.length);
  const [local, x, y] = [new Float64Array(2 * count), new Float64Array(count), new Float64Array(count)];
  for (let rank = 0; rank < count; rank++) {
    const node = numbers[rank];
    ranks[node] = rank;
    local[2 * rank] = nodes.x[node];
    local[2 * rank + 1] = nodes.y[node];
    x[rank] = nodes.x[node] + base.origin[0];
    y[rank] = nodes.y[node] + base.origin[1];
  }
  const points = { ...base, count, local, x, y };
  if (base.dimension === 1) {
    const dual = dualOfLine(local);
    return {
      cloud: { ...points, ...dual, cells: Uint32Array.from(dual.pairs.nodes), boundary: boundaryOfLine(count) },
      numbers,
    };
  }
  const links = [...nodes.sides].map(([node, name]) => ({ from: ranks[node], to: ranks[stars.at(node, 0)], name }));
  const triangulation = trianglesOf(nodes, numbers, ranks);
  const cloud = {
    ...points,
    ...dualOfTriangles(local, triangulation),
    cells: triangulation.triangles,
    boundary: boundaryOfLinks(local, links),
  };
  return { cloud, numbers };
}

function trianglesOf({ stars }: Nodes, numbers: Uint32Array, ranks: Uint32Array): Triangulation {
  const sides = numbers.reduce((sum, node) => sum + stars.cellsAt(node), 0);
  const [triangles, opposite] = [new Uint32Array(sides), new Int32Array(sides).fill(-1)];
  // For each slot of a ring, one more than the side that runs along it.
  const sideAt = new Uint32Array(ranks.length * stars.stride);
  let next = 0;
  const addSide = (from: number, to: number): void => {
    const twin = sideAt[to * stars.stride + stars.slotOf(to, from)] - 1;
    if (twin >= 0) {
      opposite[next] = twin;
      opposite[twin] = next;
    } else sideAt[from * stars.stride + stars.slotOf(from, to)] = next + 1;
    triangles[next++] = ranks[from];
  };
  for (const a of numbers) {
    for (let slot = 0, cells = stars.cellsAt(a); slot < cells; slot++) {
      const b = stars.at(a, slot);
      const c = stars.at(a, slot + 1);
      if (ranks[b] < ranks[a] || ranks[c] < ranks[a]) continue;
      addSide(a, b);
      addSide(b, c);
      addSide(c, a);
    }
  }
  return { triangles, opposite };
}
