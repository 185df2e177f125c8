/** Lays RBF-FD's stencils out in the kernels' memory, as `fields.ts` describes. */
import type { Cloud } from "../../cloud/cloud.js";
import type { FiniteVolume } from "../../finite-volume/scheme.js";
import { Trait } from "../../kernels/assembly/rbf-fd/kinds.js";
import { type ArraysOf, offsetsOf, planOf } from "../../kernels/fields.js";
import type { Plan } from "../../kernels/workspace.js";
import type { FaceWeights } from "./conservative/faces.js";
import { FIELDS } from "./fields.js";
import type { SchemeOperators } from "./operators.js";

export type RbfArrays = ArraysOf<typeof FIELDS>;

const Vector = offsetsOf(FIELDS.fields.gradient);
const Scales = offsetsOf(FIELDS.fields.scales);

/** How many of a stencil's nearest nodes make up two rings. */
export const MARGIN = { 1: 5, 2: 13 };

export function rbfPlanOf(cloud: Cloud, operators: SchemeOperators, stages: number, faces?: FaceWeights): Plan {
  const { count, boundary, pairs } = cloud;
  const counts = {
    node: count,
    nodeAndEnd: count + 1,
    stage: stages,
    nodeAndStage: count * stages,
    entry: operators.damping.nodes.length,
    boundaryNode: boundary.nodes.length,
    face: pairs.count,
    faceEntry: faces?.nodes.length ?? 0,
  };
  return planOf(FIELDS, counts, { average: operators.average, faces });
}

export function placeStencils(cloud: Cloud, bed: Float64Array, operators: SchemeOperators, arrays: RbfArrays): void {
  const { gradient, damping, average, isExcluded, isNearBoundary } = operators;
  const { start, nodes, weights } = damping;
  arrays.firstEntry.set(start);
  arrays.stencilNode.set(nodes);
  arrays.dampingWeight.set(weights);
  if (average) arrays.averageWeight.set(average.weights);
  gradient.forEach((operator, axis) => {
    for (let k = 0; k < nodes.length; k++) arrays.gradient[Vector.stride * k + axis] = operator.weights[k];
  });
  const bedNoise = damping.apply(bed);
  for (let node = 0; node < cloud.count; node++) {
    const at = Scales.stride * node;
    arrays.scales[at + Scales.inverseSpacing] = cloud.area[node] ** (-1 / cloud.dimension);
    for (let k = start[node]; k < start[node + 1]; k++) {
      arrays.scales[at + Scales.weightSum] += Math.abs(weights[k]);
      if (k < start[node] + MARGIN[cloud.dimension])
        arrays.scales[at + Scales.bedNoise] = Math.max(arrays.scales[at + Scales.bedNoise], Math.abs(bedNoise[nodes[k]]));
    }
    arrays.traits[node] = (isExcluded[node] ? Trait.Excluded : 0) | (isNearBoundary?.[node] ? Trait.NearBoundary : 0);
  }
}

/** A face belongs to the first node of its pair, from whose stencil its own is drawn. */
export function placeFaces({ count, pairs }: Cloud, faces: FaceWeights, fallback: FiniteVolume, arrays: RbfArrays): void {
  const { firstFace, faceHalfEdge, faceLength, faceNode, faceWeight, traits } = arrays;
  const { representative, halfEdgeAtEnd } = fallback;
  const { size, nodes, weights } = faces;
  for (let pair = 0; pair < pairs.count; pair++) firstFace[representative[pairs.nodes[2 * pair]] + 1]++;
  for (let node = 0; node < count; node++) firstFace[node + 1] += firstFace[node];
  const next = firstFace.slice();
  for (let pair = 0; pair < pairs.count; pair++) {
    const face = next[representative[pairs.nodes[2 * pair]]]++;
    faceHalfEdge[face] = halfEdgeAtEnd[2 * pair];
    faceLength[face] = Math.hypot(pairs.coefficients[2 * pair], pairs.coefficients[2 * pair + 1]);
    for (let k = 0; k < size; k++) {
      faceNode[size * face + k] = nodes[size * pair + k];
      faceWeight[Vector.stride * (size * face + k) + Vector.x] = weights[0][size * pair + k];
      faceWeight[Vector.stride * (size * face + k) + Vector.y] = weights[1][size * pair + k];
    }
  }
  for (const pair of faces.unusable) traits[representative[pairs.nodes[2 * pair]]] |= Trait.Excluded;
}
