// The fluxes with two waves, as the mean flux less half of (byJump ΔU + byFlux ΔF).
import { numberOf } from "../context";
import { Flux, Fpm } from "../layout";
import { add, both, dot, greater, lesser, mul, sub } from "../simd";
import { Face, TINY } from "./faces";

/** The fastest wave to the right, given each side's velocity and wave speed, and the fast wave of Roe's mean state. */
function fastestWave(flux: i32, uL: v128, cL: v128, uR: v128, cR: v128, roe: v128): v128 {
  if (flux === Flux.Rusanov) return greater(add(f64x2.abs(uL), cL), add(f64x2.abs(uR), cR));
  // HLL takes Einfeldt's (1988) speeds, and the central-upwind flux those of Kurganov, Noelle and Petrova (2001).
  return greater(both(0), greater(add(uR, cR), flux === Flux.Hll ? roe : add(uL, cL)));
}

function slowestWave(flux: i32, uL: v128, cL: v128, uR: v128, cR: v128, roe: v128): v128 {
  if (flux === Flux.Rusanov) return f64x2.neg(fastestWave(flux, uL, cL, uR, cR, roe));
  return lesser(both(0), lesser(sub(uL, cL), flux === Flux.Hll ? roe : sub(uR, cR)));
}

export function twoWaveFluxes(context: usize, begin: usize, end: usize): void {
  const flux = <i32>numberOf(context, Fpm.Flux);
  for (let face = begin; face < end; face += Face.Bytes) {
    const hL = v128.load(face, Face.DepthL);
    const hR = v128.load(face, Face.DepthR);
    const cL = v128.load(face, Face.CelerityL);
    const cR = v128.load(face, Face.CelerityR);
    const c = v128.load(face, Face.Celerity);
    const normalL = v128.load(face, Face.NormalL);
    const normalR = v128.load(face, Face.NormalR);
    const alongL = v128.load(face, Face.AlongL);
    const alongR = v128.load(face, Face.AlongR);
    const u = f64x2.div(dot(cL, normalL, cR, normalR), add(add(cL, cR), both(TINY)));
    const rightward = fastestWave(flux, normalL, cL, normalR, cR, add(u, c));
    const leftward = slowestWave(flux, normalL, cL, normalR, cR, sub(u, c));
    const perSpread = f64x2.div(both(1), add(sub(rightward, leftward), both(TINY)));
    const byJump = mul(both(-2), mul(mul(rightward, leftward), perSpread));
    const byFlux = mul(add(rightward, leftward), perSpread);
    const qL = mul(hL, normalL);
    const qR = mul(hR, normalR);
    const carriedJump = add(sub(mul(qR, normalR), mul(qL, normalL)), mul(mul(c, c), sub(hR, hL)));
    const alongDamping = dot(
      byJump,
      sub(mul(hR, alongR), mul(hL, alongL)),
      byFlux,
      sub(mul(qR, alongR), mul(qL, alongL)),
    );
    v128.store(face, sub(add(qL, qR), dot(byJump, sub(hR, hL), byFlux, sub(qR, qL))), Face.Mass);
    v128.store(face, sub(dot(qL, normalL, qR, normalR), dot(byJump, sub(qR, qL), byFlux, carriedJump)), Face.Carried);
    v128.store(face, sub(dot(qL, alongL, qR, alongR), alongDamping), Face.Along);
  }
}
