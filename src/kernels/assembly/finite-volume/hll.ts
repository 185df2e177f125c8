// The Riemann solvers with two waves, of speeds s⁻ ≤ 0 ≤ s⁺ (Harten, Lax and van Leer, 1983):
//
//   F = (F_L + F_R) / 2 − (byJump ΔU + byFlux ΔF) / 2,    byJump = −2 s⁺ s⁻ / (s⁺ − s⁻),    byFlux = (s⁺ + s⁻) / (s⁺ − s⁻)

import { add, both, dot, greater, lesser, mul, sub } from "../simd";
import { RiemannSolver } from "./choices";
import { Face, TINY } from "./face-states";
import { riemannSolverOf } from "./fields.generated";

/** The fastest wave to the right, given each side's velocity and wave speed, and the fast wave of Roe's mean state. */
function fastestWave(solver: i32, uL: v128, cL: v128, uR: v128, cR: v128, roe: v128): v128 {
  if (solver === RiemannSolver.Rusanov) return greater(add(f64x2.abs(uL), cL), add(f64x2.abs(uR), cR));
  // HLL takes Einfeldt's (1988) speeds, and the central-upwind flux those of Kurganov, Noelle and Petrova (2001).
  return greater(both(0), greater(add(uR, cR), solver === RiemannSolver.Hll ? roe : add(uL, cL)));
}

function slowestWave(solver: i32, uL: v128, cL: v128, uR: v128, cR: v128, roe: v128): v128 {
  if (solver === RiemannSolver.Rusanov) return f64x2.neg(fastestWave(solver, uL, cL, uR, cR, roe));
  return lesser(both(0), lesser(sub(uL, cL), solver === RiemannSolver.Hll ? roe : sub(uR, cR)));
}

export function twoWaveFluxes(context: usize, begin: usize, end: usize): void {
  const solver = <i32>riemannSolverOf(context);
  for (let face = begin; face < end; face += Face.Bytes) {
    const hL = v128.load(face, Face.DepthL);
    const hR = v128.load(face, Face.DepthR);
    const cL = v128.load(face, Face.CelerityL);
    const cR = v128.load(face, Face.CelerityR);
    const c = v128.load(face, Face.Celerity);
    const normalL = v128.load(face, Face.NormalL);
    const normalR = v128.load(face, Face.NormalR);
    const tangentialL = v128.load(face, Face.TangentialL);
    const tangentialR = v128.load(face, Face.TangentialR);
    const u = f64x2.div(dot(cL, normalL, cR, normalR), add(add(cL, cR), both(TINY)));
    const rightward = fastestWave(solver, normalL, cL, normalR, cR, add(u, c));
    const leftward = slowestWave(solver, normalL, cL, normalR, cR, sub(u, c));
    const perSpread = f64x2.div(both(1), add(sub(rightward, leftward), both(TINY)));
    const byJump = mul(both(-2), mul(mul(rightward, leftward), perSpread));
    const byFlux = mul(add(rightward, leftward), perSpread);
    const qL = mul(hL, normalL);
    const qR = mul(hR, normalR);
    const normalFluxJump = add(sub(mul(qR, normalR), mul(qL, normalL)), mul(mul(c, c), sub(hR, hL)));
    const tangentialDamping = dot(
      byJump,
      sub(mul(hR, tangentialR), mul(hL, tangentialL)),
      byFlux,
      sub(mul(qR, tangentialR), mul(qL, tangentialL)),
    );
    v128.store(face, sub(add(qL, qR), dot(byJump, sub(hR, hL), byFlux, sub(qR, qL))), Face.MassFlux);
    v128.store(
      face,
      sub(dot(qL, normalL, qR, normalR), dot(byJump, sub(qR, qL), byFlux, normalFluxJump)),
      Face.AdvectiveFlux,
    );
    v128.store(face, sub(dot(qL, tangentialL, qR, tangentialR), tangentialDamping), Face.TangentialFlux);
  }
}
