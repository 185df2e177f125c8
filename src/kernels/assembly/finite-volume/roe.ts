// Roe's (1981) approximate Riemann solver for mass and normal momentum,
//
//   F = (F_L + F_R) / 2 − Σ_k |λ_k| α_k r_k / 2,    λ = ũ ∓ c̃,
//
// with the entropy fix of Harten and Hyman (1983). Tangential momentum is upwinded by the mass flux.
import { add, both, dot, greater, lesser, mul, sub } from "../simd";
import { Face, TINY } from "./face-states";

/** The size of a wave's speed, widened where the wave spreads across zero. */
function fixedSpeed(speed: v128, onLeft: v128, onRight: v128): v128 {
  return greater(f64x2.abs(speed), greater(sub(speed, onLeft), sub(onRight, speed)));
}

export function roeFluxes(begin: usize, end: usize): void {
  const zero = both(0);
  for (let face = begin; face < end; face += Face.Bytes) {
    const hL = v128.load(face, Face.DepthL);
    const hR = v128.load(face, Face.DepthR);
    const cL = v128.load(face, Face.CelerityL);
    const cR = v128.load(face, Face.CelerityR);
    const c = v128.load(face, Face.Celerity);
    const normalL = v128.load(face, Face.NormalL);
    const normalR = v128.load(face, Face.NormalR);
    const inverse = f64x2.div(both(0.5), add(mul(add(cL, cR), c), both(TINY)));
    const u = mul(dot(cL, normalL, cR, normalR), mul(add(c, c), inverse));
    const qL = mul(hL, normalL);
    const qR = mul(hR, normalR);
    const slow = sub(u, c);
    const fast = add(u, c);
    const depthJump = sub(hR, hL);
    const slowStrength = mul(sub(mul(fast, depthJump), sub(qR, qL)), mul(add(cL, cR), inverse));
    const slowWave = mul(slowStrength, fixedSpeed(slow, sub(normalL, cL), sub(normalR, cR)));
    const fastWave = mul(sub(depthJump, slowStrength), fixedSpeed(fast, add(normalL, cL), add(normalR, cR)));
    const mass = sub(add(qL, qR), add(slowWave, fastWave));
    v128.store(face, mass, Face.MassFlux);
    v128.store(face, sub(dot(qL, normalL, qR, normalR), dot(slowWave, slow, fastWave, fast)), Face.AdvectiveFlux);
    const fromLeft = mul(greater(zero, mass), v128.load(face, Face.TangentialL));
    v128.store(face, add(fromLeft, mul(lesser(zero, mass), v128.load(face, Face.TangentialR))), Face.TangentialFlux);
  }
}
