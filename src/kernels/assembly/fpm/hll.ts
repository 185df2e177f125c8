// The fluxes with two waves, as the mean flux less half of (byJump ΔU + byFlux ΔF).
import { Flux } from "../layout";
import { add, both, greater, lesser, sub } from "../simd";

/** The fastest wave to the right, given each side's velocity and wave speed, and the fast wave of Roe's mean state. */
export function fastestWave(flux: i32, uL: v128, cL: v128, uR: v128, cR: v128, roe: v128): v128 {
  if (flux === Flux.Rusanov) return greater(add(f64x2.abs(uL), cL), add(f64x2.abs(uR), cR));
  // HLL takes Einfeldt's (1988) speeds, and the central-upwind flux those of Kurganov, Noelle and Petrova (2001).
  return greater(both(0), greater(add(uR, cR), flux === Flux.Hll ? roe : add(uL, cL)));
}

export function slowestWave(flux: i32, uL: v128, cL: v128, uR: v128, cR: v128, roe: v128): v128 {
  if (flux === Flux.Rusanov) return f64x2.neg(fastestWave(flux, uL, cL, uR, cR, roe));
  return lesser(both(0), lesser(sub(uL, cL), flux === Flux.Hll ? roe : sub(uR, cR)));
}
