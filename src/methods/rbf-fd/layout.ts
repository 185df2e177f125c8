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

/** Of unit area. */
const HEXAGON_SIDE = 0.62;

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
    faceAndEnd: pairs.count + 1,
    faceEntry: faces?.flux[0].nodes.length ?? 0,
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
    arrays.scales[at + Scales.faceLength] = cloud.dimension === 1 ? 1 : HEXAGON_SIDE * Math.sqrt(cloud.area[node]);
    for (let k = start[node]; k < start[node + 1]; k++) {
      arrays.scales[at + Scales.weightSum] += Math.abs(weights[k]);
      if (k < start[node] + MARGIN[cloud.dimension])
        arrays.scales[at + Scales.bedNoise] = Math.max(
          arrays.scales[at + Scales.bedNoise],
          Math.abs(bedNoise[nodes[k]]),
        );
    }
    arrays.traits[node] = (isExcluded[node] ? Trait.Excluded : 0) | (isNearBoundary?.[node] ? Trait.NearBoundary : 0);
  }
}

/** A face belongs to the first node of its pair, from whose stencil its own is drawn. */
export function placeFaces(
  { count, pairs }: Cloud,
  faces: FaceWeights,
  fallback: FiniteVolume,
  arrays: RbfArrays,
): void {
  const { firstFace, firstFaceEntry, faceHalfEdge, faceLength, faceNode, faceWeight, traits } = arrays;
  const { representative, halfEdgeAtEnd } = fallback;
  const [{ start, nodes, weights: inX }, { weights: inY }] = faces.flux;
  for (let pair = 0; pair < pairs.count; pair++) firstFace[representative[pairs.nodes[2 * pair]] + 1]++;
  for (let node = 0; node < count; node++) firstFace[node + 1] += firstFace[node];
  const next = firstFace.slice();
  const pairOf = new Uint32Array(pairs.count);
  for (let pair = 0; pair < pairs.count; pair++) pairOf[next[representative[pairs.nodes[2 * pair]]]++] = pair;
  pairOf.forEach((pair, face) => {
    faceHalfEdge[face] = halfEdgeAtEnd[2 * pair];
    faceLength[face] = Math.sqrt(pairs.coefficients[2 * pair] ** 2 + pairs.coefficients[2 * pair + 1] ** 2);
    let entry = firstFaceEntry[face];
    for (let k = start[pair]; k < start[pair + 1]; k++, entry++) {
      faceNode[entry] = nodes[k];
      faceWeight[Vector.stride * entry + Vector.x] = inX[k];
      faceWeight[Vector.stride * entry + Vector.y] = inY[k];
    }
    firstFaceEntry[face + 1] = entry;
  });
  for (const pair of faces.unusable) traits[representative[pairs.nodes[2 * pair]]] |= Trait.Excluded;
}
