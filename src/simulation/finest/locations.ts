/** Where many points lie in a mesh that is soon replaced. Short walks cost a tenth of what a spatial index would. */
import { leftOf } from "../../cloud/geometry/polygon.js";
import { locateAll, type Mesh } from "../../cloud/topology/mesh.js";
import { oppositeSides } from "../../cloud/topology/sides.js";

/** Three nodes and three weights a point. A point outside the mesh has no weight. */
export interface Locations {
  readonly nodes: Uint32Array;
  readonly weights: Float64Array;
}

/** A point is in a cell if no barycentric coordinate is below minus this, which allows for round-off. */
const CELL_TOLERANCE = 1e-6;

const MAX_HOPS = 64;

/** `twins` gives the mesh's node at each point, or −1; `parents`, an earlier point that is near. */
export function locationsIn(
  mesh: Mesh,
  { x, y }: { readonly x: readonly number[]; readonly y: readonly number[] },
  twins: readonly number[],
  parents: readonly number[],
): Locations {
  const found = { nodes: new Uint32Array(3 * x.length), weights: new Float64Array(3 * x.length) };
  const walk = (mesh.dimension === 1 ? lineWalker : planeWalker)(mesh, found);
  const lost: number[] = [];
  for (let point = 0; point < x.length; point++) {
    if (twins[point] >= 0) {
      found.nodes[3 * point] = twins[point];
      found.weights[3 * point] = 1;
    } else if (!walk(point, found.nodes[3 * parents[point]], x[point], y[point])) lost.push(point);
  }
  if (lost.length === 0) return found;
  locateAll(
    mesh,
    lost.map((point) => [x[point], y[point]]),
  ).forEach((location, k) => {
    found.nodes.set(location?.nodes ?? [], 3 * lost[k]);
    found.weights.set(location?.weights ?? [], 3 * lost[k]);
  });
  return found;
}

/** Returns whether it reached the point's cell from that node, and then has written its location. */
type Walker = (point: number, from: number, px: number, py: number) => boolean;

function lineWalker({ x, count }: Mesh, { nodes, weights }: Locations): Walker {
  return (point, from, px) => {
    let west = Math.min(from, count - 2);
    while (west > 0 && x[west] > px) west--;
    while (west < count - 2 && x[west + 1] < px) west++;
    nodes[3 * point] = west;
    nodes[3 * point + 1] = west + 1;
    weights[3 * point + 1] = (px - x[west]) / (x[west + 1] - x[west]);
    weights[3 * point] = 1 - weights[3 * point + 1];
    return true;
  };
}

function planeWalker(mesh: Mesh, { nodes, weights }: Locations): Walker {
  const { x, y, cells } = mesh;
  const opposite = oppositeSides(mesh);
  const sideFrom = new Int32Array(mesh.count);
  for (let side = 0; side < cells.length; side++) sideFrom[cells[side]] = side;
  return (point, from, px, py) => {
    for (let side = sideFrom[from], hop = 0; hop < MAX_HOPS; hop++) {
      const first = side - (side % 3);
      const a = cells[first];
      const b = cells[first + 1];
      const c = cells[first + 2];
      const atA = leftOf(x[b], y[b], x[c], y[c], px, py);
      const atB = leftOf(x[c], y[c], x[a], y[a], px, py);
      const atC = leftOf(x[a], y[a], x[b], y[b], px, py);
      const whole = atA + atB + atC;
      const floor = -CELL_TOLERANCE * whole;
      if (atC < floor && opposite[first] >= 0) side = opposite[first];
      else if (atA < floor && opposite[first + 1] >= 0) side = opposite[first + 1];
      else if (atB < floor && opposite[first + 2] >= 0) side = opposite[first + 2];
      else if (Math.min(atA, atB, atC) < floor) return false;
      else {
        for (let k = 0; k < 3; k++) nodes[3 * point + k] = cells[first + k];
        weights[3 * point] = atA / whole;
        weights[3 * point + 1] = atB / whole;
        weights[3 * point + 2] = atC / whole;
        return true;
      }
    }
    return false;
  };
}
