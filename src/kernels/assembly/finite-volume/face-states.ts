// The states on both sides of each face, by the hydrostatic reconstruction of Audusse and others (2004):
//
//   h*_L = max(0, η_L − z*),   h*_R = max(0, η_R − z*)
//
// with η and the velocity extrapolated to the edge's midpoint. They take the interface bed z* = max(z_L, z_R). Here that
// holds at a shore, and z* sinks to the mean under water, since always taking the higher slows waves on scattered
// nodes. The pressure flux and the bed's source term join into g h Δη, which is zero in still water.
import { add, both, dot, firsts, greater, lesser, mul, seconds, sub } from "../simd";
import { EdgePair, gravityOf, isDeviationFormOf, Predicted, predictedAt } from "./fields.generated";

/** Byte offsets in the scratch record of two faces. Pressures and fluxes are twice those through a unit length. */
export enum Face {
  DepthL = 0,
  DepthR = 16,
  CelerityL = 32,
  CelerityR = 48,
  /** That of Roe's mean state. */
  Celerity = 64,
  PressureL = 80,
  PressureR = 96,
  NormalL = 112,
  NormalR = 128,
  TangentialL = 144,
  TangentialR = 160,
  Bytes = 176,
  // The fluxes take the place of what they no longer need.
  MassFlux = DepthL,
  AdvectiveFlux = DepthR,
  TangentialFlux = CelerityL,
}

/** Keeps 0 / 0 out of a face that is dry on both sides. */
export const TINY: f64 = 1e-300;

/** A face keeps this fraction of its shallower node's depth: behind a closed one, water gains speed without moving. */
const MIN_FACE_DEPTH: f64 = 0.5;

/** One of the two 32-bit indices in a word of an edge pair. */
export function indexIn(pair: usize, word: i32, lane: i32): usize {
  return load<u32>(pair + word + lane * sizeof<u32>());
}

/** Of depth and surface, over an offset. */
function heightChange(predicted: usize, x: v128, y: v128): v128 {
  return dot(v128.load(predicted, Predicted.DepthX), x, v128.load(predicted, Predicted.DepthY), y);
}

function velocityChange(predicted: usize, x: v128, y: v128): v128 {
  return dot(v128.load(predicted, Predicted.UX), x, v128.load(predicted, Predicted.UY), y);
}

export function hydrostaticReconstruction(context: usize, begin: usize, end: usize, faces: usize): void {
  const records = predictedAt(context, 0);
  const g = both(gravityOf(context));
  const isDeviationForm = isDeviationFormOf(context) > 0;
  const half = both(0.5);
  const zero = both(0);

  for (let pair = begin, face = faces; pair < end; pair += EdgePair.Bytes, face += Face.Bytes) {
    const left0 = records + indexIn(pair, EdgePair.Left, 0) * Predicted.Bytes;
    const left1 = records + indexIn(pair, EdgePair.Left, 1) * Predicted.Bytes;
    const right0 = records + indexIn(pair, EdgePair.Right, 0) * Predicted.Bytes;
    const right1 = records + indexIn(pair, EdgePair.Right, 1) * Predicted.Bytes;
    const x0 = v128.load64_splat(pair, EdgePair.OffsetX);
    const y0 = v128.load64_splat(pair, EdgePair.OffsetY);
    const changeL0 = heightChange(left0, x0, y0);
    const changeR0 = heightChange(right0, x0, y0);
    const x1 = v128.load64_splat(pair, EdgePair.OffsetX2);
    const y1 = v128.load64_splat(pair, EdgePair.OffsetY2);
    const changeL1 = heightChange(left1, x1, y1);
    const changeR1 = heightChange(right1, x1, y1);
    const centreL = firsts(v128.load(left0, Predicted.Depth), v128.load(left1, Predicted.Depth));
    const centreR = firsts(v128.load(right0, Predicted.Depth), v128.load(right1, Predicted.Depth));
    const minDepth = mul(both(MIN_FACE_DEPTH), lesser(centreL, centreR));
    const depthL = greater(minDepth, add(centreL, firsts(changeL0, changeL1)));
    const depthR = greater(minDepth, sub(centreR, firsts(changeR0, changeR1)));
    const ownL = seconds(v128.load(left0, Predicted.Depth), v128.load(left1, Predicted.Depth));
    const ownR = seconds(v128.load(right0, Predicted.Depth), v128.load(right1, Predicted.Depth));
    let riseL = seconds(changeL0, changeL1);
    let riseR = seconds(changeR0, changeR1);
    const fallL = sub(sub(ownL, ownR), centreL);
    const fallR = sub(sub(ownR, ownL), centreR);
    if (v128.any_true(f64x2.gt(greater(fallL, fallR), zero))) {
      // One node's surface lies below the other's bed, so the water runs downhill as a film. The two reconstructed beds
      // differ by the error of their fits. A step up would dam the film, which would then gain speed without moving.
      const stepUp = sub(sub(sub(ownR, riseR), depthR), sub(add(ownL, riseL), depthL));
      const removed = lesser(greater(zero, fallL), greater(f64x2.neg(greater(zero, fallR)), stepUp));
      riseL = add(riseL, mul(half, removed));
      riseR = add(riseR, mul(half, removed));
    }
    const surfaceL = add(ownL, riseL);
    const surfaceR = sub(ownR, riseR);
    let slopeL = mul(add(depthL, centreL), riseL);
    let slopeR = mul(add(depthR, centreR), riseR);

    const bedL = sub(surfaceL, depthL);
    const bedR = sub(surfaceR, depthR);
    const higherBed = greater(bedL, bedR);
    const submergence = greater(zero, sub(lesser(surfaceL, surfaceR), higherBed));
    let interfaceBed = greater(mul(half, add(bedL, bedR)), sub(higherBed, mul(half, submergence)));
    if (isDeviationForm) {
      // Rogers, Borthwick and Taylor (2003): pressure g (ζ² + 2 ζ d) / 2 and source g ζ ∇d, with d at the face the mean of
      // the nodes'. The level from which ζ is measured cancels. It needs water over both beds.
      const meanBed = mul(half, sub(add(ownL, ownR), add(centreL, centreR)));
      const bedStep = f64x2.abs(sub(sub(ownL, centreL), sub(ownR, centreR)));
      const isDeep = f64x2.gt(sub(lesser(surfaceL, surfaceR), meanBed), bedStep);
      interfaceBed = v128.bitselect(meanBed, interfaceBed, isDeep);
      slopeL = v128.bitselect(mul(sub(add(surfaceL, ownL), add(meanBed, meanBed)), riseL), slopeL, isDeep);
      slopeR = v128.bitselect(mul(sub(add(surfaceR, ownR), add(meanBed, meanBed)), riseR), slopeR, isDeep);
    }
    const hL = greater(zero, sub(surfaceL, interfaceBed));
    const hR = greater(zero, sub(surfaceR, interfaceBed));
    const celeritySquared = mul(mul(half, g), add(hL, hR));
    const pressureJump = mul(celeritySquared, sub(hR, hL));
    v128.store(face, hL, Face.DepthL);
    v128.store(face, hR, Face.DepthR);
    v128.store(face, add(pressureJump, mul(g, slopeL)), Face.PressureL);
    v128.store(face, add(pressureJump, mul(g, slopeR)), Face.PressureR);
    v128.store(face, celeritySquared, Face.Celerity);
  }
}

/** The wave speeds are worked out here too, where nothing waits for their square roots. */
export function velocitiesAtFaces(context: usize, begin: usize, end: usize, faces: usize): void {
  const records = predictedAt(context, 0);
  const g = both(gravityOf(context));

  for (let pair = begin, face = faces; pair < end; pair += EdgePair.Bytes, face += Face.Bytes) {
    v128.store(face, f64x2.sqrt(mul(g, v128.load(face, Face.DepthL))), Face.CelerityL);
    v128.store(face, f64x2.sqrt(mul(g, v128.load(face, Face.DepthR))), Face.CelerityR);
    v128.store(face, f64x2.sqrt(v128.load(face, Face.Celerity)), Face.Celerity);
    const x0 = v128.load64_splat(pair, EdgePair.OffsetX);
    const x1 = v128.load64_splat(pair, EdgePair.OffsetX2);
    const y0 = v128.load64_splat(pair, EdgePair.OffsetY);
    const y1 = v128.load64_splat(pair, EdgePair.OffsetY2);
    const nx = v128.load(pair, EdgePair.NormalX);
    const ny = v128.load(pair, EdgePair.NormalY);
    const left0 = records + indexIn(pair, EdgePair.Left, 0) * Predicted.Bytes;
    const left1 = records + indexIn(pair, EdgePair.Left, 1) * Predicted.Bytes;
    let u0 = add(v128.load(left0, Predicted.U), velocityChange(left0, x0, y0));
    let u1 = add(v128.load(left1, Predicted.U), velocityChange(left1, x1, y1));
    v128.store(face, dot(firsts(u0, u1), nx, seconds(u0, u1), ny), Face.NormalL);
    v128.store(face, sub(mul(seconds(u0, u1), nx), mul(firsts(u0, u1), ny)), Face.TangentialL);
    const right0 = records + indexIn(pair, EdgePair.Right, 0) * Predicted.Bytes;
    const right1 = records + indexIn(pair, EdgePair.Right, 1) * Predicted.Bytes;
    u0 = sub(v128.load(right0, Predicted.U), velocityChange(right0, x0, y0));
    u1 = sub(v128.load(right1, Predicted.U), velocityChange(right1, x1, y1));
    v128.store(face, dot(firsts(u0, u1), nx, seconds(u0, u1), ny), Face.NormalR);
    v128.store(face, sub(mul(seconds(u0, u1), nx), mul(firsts(u0, u1), ny)), Face.TangentialR);
  }
}
