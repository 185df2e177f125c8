// The passes of one step of the particle finite element method (Birknes and Pedersen, 2006), in order:
//
//   verlet.ts       u += (Δt/2) a,  x += Δt u
//   depths.ts       h = V / A; the caller then remeshes
//   gradients.ts    ∇η, ∇u and the shock sensors
//   dissipation.ts  artificial dissipation, and the CFL rate
//   verlet.ts       u += (Δt/2) a, with the new a = −g ∇η − friction
//   maxima.ts       the greatest depth and speed at fixed points
import { numberOf } from "../context";
import { Job } from "../layout";
import { computeDepths } from "./depths";
import { computeDissipation } from "./dissipation";
import { computeGradients } from "./gradients";
import { CHUNK_PARTICLES, Pfem } from "./layout";
import { recordMaxima } from "./maxima";
import { finishStep, moveParticles } from "./verlet";

export function pfemChunk(job: i32, context: usize, chunk: usize): void {
  const count = <usize>numberOf(context, job === Job.PfemMaxima ? Pfem.ProbeCount : Pfem.Count);
  const begin = chunk * CHUNK_PARTICLES;
  const end = min<usize>(begin + CHUNK_PARTICLES, count);
  if (job === Job.PfemAdvect) moveParticles(context, begin, end);
  else if (job === Job.PfemDepths) computeDepths(context, begin, end);
  else if (job === Job.PfemGradients) computeGradients(context, begin, end);
  else if (job === Job.PfemDissipation) computeDissipation(context, begin, end);
  else if (job === Job.PfemFinishStep) finishStep(context, begin, end);
  else recordMaxima(context, begin, end);
}
