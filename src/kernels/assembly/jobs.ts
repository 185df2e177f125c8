// Sends each job to the folder whose kernels it belongs to.
import { finiteVolumeChunk } from "./finite-volume/passes";
import { paperChunk } from "./fpm-paper/passes";
import { Job } from "./layout";
import { pfemChunk } from "./pfem/passes";
import { rbfChunk } from "./rbf-fd/passes";
import { solveSplines } from "./spline/solve";

export function runChunk(job: i32, context: usize, chunk: i32, scratch: usize): void {
  switch (job) {
    case Job.SplineWeights:
      solveSplines(context);
      break;
    case Job.RbfPrepare:
    case Job.RbfMark:
    case Job.RbfInspect:
    case Job.RbfChoose:
    case Job.RbfViscosity:
    case Job.RbfStage:
    case Job.RbfFaceFluxes:
    case Job.RbfLimitFluxes:
    case Job.RbfCommit:
    case Job.RbfStart:
    case Job.RbfPaperInspect:
    case Job.RbfPaperStage:
      rbfChunk(job, context, chunk);
      break;
    case Job.WlsqStart:
    case Job.WlsqGradients:
    case Job.WlsqChanges:
    case Job.WlsqRelax:
    case Job.WlsqStage:
    case Job.WlsqCommit:
      paperChunk(job, context, chunk);
      break;
    case Job.PfemAdvect:
    case Job.PfemDepths:
    case Job.PfemGradients:
    case Job.PfemDissipation:
    case Job.PfemFinishStep:
    case Job.PfemMaxima:
      pfemChunk(job, context, chunk);
      break;
    default:
      finiteVolumeChunk(job, context, chunk, scratch);
  }
}
