import { numberOf } from "../context";
import { Job } from "../layout";
import { dampParticles } from "./damp";
import { CHUNK_PARTICLES, Pfem } from "./layout";
import { measureParticles } from "./measure";
import { notePeaks } from "./peaks";
import { findSlopes } from "./slopes";
import { moveParticles, settleParticles } from "./verlet";

export function pfemChunk(job: i32, context: usize, chunk: usize): void {
  const count = <usize>numberOf(context, job === Job.PfemPeaks ? Pfem.ProbeCount : Pfem.Count);
  const begin = chunk * CHUNK_PARTICLES;
  const end = min<usize>(begin + CHUNK_PARTICLES, count);
  if (job === Job.PfemMove) moveParticles(context, begin, end);
  else if (job === Job.PfemMeasure) measureParticles(context, begin, end);
  else if (job === Job.PfemSlopes) findSlopes(context, begin, end);
  else if (job === Job.PfemDamp) dampParticles(context, begin, end);
  else if (job === Job.PfemSettle) settleParticles(context, begin, end);
  else notePeaks(context, begin, end);
}
