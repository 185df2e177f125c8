import { drainChunk } from "./fpm/drain";
import { measureChunk } from "./fpm/fit";
import { fluxChunk } from "./fpm/flux";
import { predictChunk } from "./fpm/predict";
import { updateChunk } from "./fpm/update";
import { Job } from "./layout";
import { pfemChunk } from "./pfem/passes";
import { rbfChunk } from "./rbf/passes";
import { solveSplines } from "./spline/solve";
import { wlsqChunk } from "./wlsq/passes";

export function runChunk(job: i32, context: usize, chunk: i32, scratch: usize): void {
  switch (job) {
    case Job.FpmMeasure:
      measureChunk(context, chunk);
      break;
    case Job.FpmPredict:
      predictChunk(context, chunk, scratch);
      break;
    case Job.FpmFlux:
      fluxChunk(context, chunk, scratch);
      break;
    case Job.FpmDrain:
      drainChunk(context, chunk);
      break;
    case Job.FpmUpdate:
      updateChunk(context, chunk);
      break;
    case Job.SplineWeights:
      solveSplines(context);
      break;
    default:
      if (job >= Job.PfemMove) pfemChunk(job, context, chunk);
      else if (job >= Job.WlsqStart) wlsqChunk(job, context, chunk);
      else rbfChunk(job, context, chunk);
  }
}
