/** Cuts the starting cloud's cells along the high-water line, with a new node on each edge from wet to never wet. */
import { nearestFraction } from "../../cloud/geometry/polygon.js";
import type { Problem } from "../../problem/problem.js";
import { crossingFinder } from "../shoreline/lines.js";
import { undisturbedAt } from "../undisturbed.js";
import { type CloudMaxima, type FinestMaxima, meshOf, orderOf, pick, segmentsOf } from "./finest.js";

/** A new node keeps this fraction of its edge from the ends, so that no cell is flat. */
const MIN_FRACTION = 1e-3;

/** Where the line cuts an edge, as a fraction of it from the wet end, and how high. */
interface Cut {
  readonly fraction: number;
  readonly z: number;
}

/** An edge for which no cut is known is cut where the greatest depths put the shoreline. */
export function cutAtShore(
  maxima: CloudMaxima,
  known: (wet: number, dry: number) => Cut | undefined,
  problem: Problem,
  wetDepth: number,
): FinestMaxima {
  const { dimension, count, cells } = maxima.mesh;
  const [x, y, bed] = [maxima.mesh.x, maxima.mesh.y, maxima.bed].map((values) => Array.from(values));
  const { between } = crossingFinder({ ...maxima, u: maxima.speed, v: maxima.speed }, wetDepth);
  const located = (wet: number, dry: number): Cut => {
    const point = between(wet, dry);
    return {
      fraction: nearestFraction({ ax: x[wet], ay: y[wet], bx: x[dry], by: y[dry] }, point.x, point.y),
      z: point.z,
    };
  };
  const isWet = (node: number): boolean => maxima.depth[node] > wetDepth;
  /** A new node has the speed and the arrival of its edge's wet end. */
  const sources = [...x.keys()];
  const added = new Map<number, number>();
  const nodeOn = (a: number, b: number): number => {
    const [wet, dry] = isWet(a) ? [a, b] : [b, a];
    if (!added.has(wet * count + dry)) {
      const { fraction, z } = known(wet, dry) ?? located(wet, dry);
      const kept = Math.min(1 - MIN_FRACTION, Math.max(MIN_FRACTION, fraction));
      x.push(x[wet] + kept * (x[dry] - x[wet]));
      y.push(y[wet] + kept * (y[dry] - y[wet]));
      bed.push(z + (kept - fraction) * (bed[dry] - bed[wet]));
      added.set(wet * count + dry, sources.push(wet) - 1);
    }
    return added.get(wet * count + dry) as number;
  };

  const triangles: number[] = [];
  for (let k = 0; k < cells.length; k += dimension + 1) {
    const [a, b, c] = [cells[k], cells[k + 1], cells[k + dimension]];
    if (isWet(a) === isWet(b) && isWet(b) === isWet(c)) triangles.push(a, b, c);
    else if (dimension === 1) nodeOn(a, b);
    else {
      const [lone, next, previous] = isWet(b) === isWet(c) ? [a, b, c] : isWet(c) === isWet(a) ? [b, c, a] : [c, a, b];
      const [p, q] = [nodeOn(lone, next), nodeOn(lone, previous)];
      triangles.push(lone, p, q, p, next, previous, p, previous, q);
    }
  }

  const order = orderOf(dimension, x);
  const mesh = meshOf(
    dimension,
    pick(x, order),
    pick(y, order),
    dimension === 1 ? segmentsOf(x.length) : new Uint32Array(triangles),
  );
  // Water too thin to count may stand at a cut, as it does where a lake ends just beyond a dry node.
  const surfaceAtCut = (node: number): number =>
    Math.min(bed[node] + wetDepth, Math.max(bed[node], maxima.surface[sources[node]]));
  const from = order.map((node) => sources[node]);
  const onShoreline = Uint8Array.from(order, (node) => Number(node >= count));
  return {
    mesh,
    bed: pick(bed, order),
    depth: Float64Array.from(order, (node) => (node < count ? maxima.depth[node] : 0)),
    surface: Float64Array.from(order, (node) => (node < count ? maxima.surface[node] : surfaceAtCut(node))),
    speed: pick(maxima.speed, from),
    arrival: pick(maxima.arrival, from),
    onShoreline,
    undisturbed: undisturbedAt(problem, mesh),
  };
}
