// The numerical flux through the face of each edge, two edges at a time (Ortega and others, 2011, equation 19):
//
//   F_ij = |c_ij| F(U_L, U_R, n_ij)
//
// It goes over a batch of edges four times, with their faces in scratch space. One long loop would run out of
// registers, and would keep the processor waiting for each square root.
import { BLOCK_NODES, CHUNK_BLOCKS, SCRATCH_OFFSET, THREAD_BYTES } from "../layout";
import { add, both, dot, firsts, mul, seconds, sub } from "../simd";
import { endOfBlock } from "./blocks";
import { RiemannSolver } from "./choices";
import { Face, hydrostaticReconstruction, indexIn, velocitiesAtFaces } from "./face-states";
import {
  EdgePair,
  edgePairAt,
  firstEdgePairOf,
  firstHalfEdgeOf,
  MomentumFlux,
  massFluxAt,
  momentumFluxAt,
  predictedAt,
  riemannSolverOf,
} from "./fields.generated";
import { twoWaveFluxes } from "./hll";
import { roeFluxes } from "./roe";

const BATCH_BYTES: usize = ((THREAD_BYTES - SCRATCH_OFFSET) / Face.Bytes) * EdgePair.Bytes;
const CACHE_LINE_BYTES: usize = 64;

export function computeFluxes(context: usize, block: usize, faces: usize): void {
  prefetchBlock(context, block + CHUNK_BLOCKS);
  const last = edgePairAt(context, firstEdgePairOf(context, block + 1));
  for (let begin = edgePairAt(context, firstEdgePairOf(context, block)); begin < last; begin += BATCH_BYTES) {
    const end = begin + min(BATCH_BYTES, last - begin);
    const lastFace = faces + ((end - begin) / EdgePair.Bytes) * Face.Bytes;
    hydrostaticReconstruction(context, begin, end, faces);
    velocitiesAtFaces(context, begin, end, faces);
    if (<i32>riemannSolverOf(context) === RiemannSolver.Roe) roeFluxes(faces, lastFace);
    else twoWaveFluxes(context, faces, lastFace);
    storeFluxes(context, begin, end, faces);
  }
}

/** Edges point ahead in no order that a processor can foresee. Reading a later block in order saves a sixth of the pass. */
function prefetchBlock(context: usize, block: usize): void {
  const end = endOfBlock(context, block);
  const begin = min(block * BLOCK_NODES, end);
  const from = firstHalfEdgeOf(context, begin);
  const to = firstHalfEdgeOf(context, end);
  prefetch(predictedAt(context, begin), predictedAt(context, end));
  prefetch(massFluxAt(context, from), massFluxAt(context, to));
  prefetch(momentumFluxAt(context, from), momentumFluxAt(context, to));
}

/** WebAssembly has no prefetch, but an atomic load is never optimised away. */
function prefetch(from: usize, to: usize): void {
  for (let at = from; at < to; at += CACHE_LINE_BYTES) atomic.load<u8>(at);
}

/** Turns each face's fluxes from its own frame to x and y, and gives them to both its half-edges. */
function storeFluxes(context: usize, begin: usize, end: usize, faces: usize): void {
  const masses = massFluxAt(context, 0);
  const momenta = momentumFluxAt(context, 0);
  const half = both(0.5);

  for (let pair = begin, face = faces; pair < end; pair += EdgePair.Bytes, face += Face.Bytes) {
    const nx = v128.load(pair, EdgePair.NormalX);
    const ny = v128.load(pair, EdgePair.NormalY);
    const halfLength = mul(half, v128.load(pair, EdgePair.Length));
    const mass = mul(halfLength, v128.load(face, Face.MassFlux));
    const tangential = mul(halfLength, v128.load(face, Face.TangentialFlux));
    const advective = v128.load(face, Face.AdvectiveFlux);
    const normalL = mul(halfLength, add(v128.load(face, Face.PressureL), advective));
    const normalR = mul(halfLength, sub(v128.load(face, Face.PressureR), advective));
    const xL = sub(mul(normalL, nx), mul(tangential, ny));
    const yL = dot(normalL, ny, tangential, nx);
    const xR = dot(normalR, nx, tangential, ny);
    const yR = sub(mul(normalR, ny), mul(tangential, nx));
    const left0 = indexIn(pair, EdgePair.LeftHalfEdge, 0);
    const left1 = indexIn(pair, EdgePair.LeftHalfEdge, 1);
    const right0 = indexIn(pair, EdgePair.RightHalfEdge, 0);
    const right1 = indexIn(pair, EdgePair.RightHalfEdge, 1);
    v128.store64_lane(masses + left0 * sizeof<f64>(), mass, 0);
    v128.store64_lane(masses + left1 * sizeof<f64>(), mass, 1);
    v128.store64_lane(masses + right0 * sizeof<f64>(), f64x2.neg(mass), 0);
    v128.store64_lane(masses + right1 * sizeof<f64>(), f64x2.neg(mass), 1);
    v128.store(momenta + left0 * MomentumFlux.Bytes, firsts(xL, yL));
    v128.store(momenta + left1 * MomentumFlux.Bytes, seconds(xL, yL));
    v128.store(momenta + right0 * MomentumFlux.Bytes, firsts(xR, yR));
    v128.store(momenta + right1 * MomentumFlux.Bytes, seconds(xR, yR));
  }
}
