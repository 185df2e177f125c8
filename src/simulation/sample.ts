import { interpolate, type Location } from "../cloud/topology/mesh.js";
import type { Water } from "../problem/water.js";

export interface Sample {
  readonly surface: number;
  readonly depth: number;
  readonly u: number;
  readonly v: number;
}

/** The water at a point between nodes. Dry nodes above the water do not lift its surface; on dry land it is the bed. */
export function sampleWater({ bed, depth, u, v }: Water, location: Location, wetDepth: number): Sample {
  const { nodes, weights } = location;
  const ground = interpolate(location, bed);
  const wet = { nodes, weights: weights.map((weight, k) => (depth[nodes[k]] > wetDepth ? Math.max(0, weight) : 0)) };
  const wetWeight = wet.weights.reduce((sum, weight) => sum + weight);
  if (wetWeight > 0) {
    const level = (interpolate(wet, bed) + interpolate(wet, depth)) / wetWeight;
    const surfaceAt = (node: number): number =>
      depth[node] > wetDepth ? bed[node] + depth[node] : Math.min(bed[node], level);
    const surface = nodes.reduce((sum, node, k) => sum + weights[k] * surfaceAt(node), 0);
    if (surface > ground) {
      return {
        surface,
        depth: surface - ground,
        u: interpolate(wet, u) / wetWeight,
        v: interpolate(wet, v) / wetWeight,
      };
    }
  }
  return { surface: ground, depth: 0, u: 0, v: 0 };
}
