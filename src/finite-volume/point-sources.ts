/** Gives the kernels the coefficients of ∂u/∂t = f (v, −u) − k u + τ / h at the nodes; see `problem/sources/term.ts`. */
import type { Cloud } from "../cloud/cloud.js";
import { Job } from "../kernels/assembly/layout.js";
import type { Wind } from "../problem/problem.js";
import { rotationRate, windFadeDepth } from "../problem/sources/point-sources.js";
import type { SourceCoefficients } from "../problem/sources/term.js";
import type { SplitSource } from "../time/step.js";
import type { Memory } from "./memory.js";
import { Vector } from "./records.js";

export interface PointSources extends SplitSource {
  /** Gives the kernels the coefficients of a time. */
  evaluateAt(time: number): void;
}

export function pointSourcesOf(
  coefficients: SourceCoefficients,
  cloud: Cloud,
  memory: Memory,
  depthScale: number,
): PointSources | undefined {
  const { rotation, decay, stress } = coefficients;
  if (!rotation && !decay && !stress) return undefined;
  const { arrays, fields } = memory;
  for (let node = 0; node < cloud.count; node++) {
    if (rotation) arrays.rotation[node] = rotation(cloud.x[node], cloud.y[node]);
    if (decay) arrays.decay[node] = decay(cloud.x[node], cloud.y[node]);
  }
  if (stress?.isSteady) setStress(stress, 0, cloud, arrays.stress);
  fields.set("windFadeDepth", windFadeDepth(depthScale));
  const evaluateAt = (time: number): void => {
    if (stress && !stress.isSteady) setStress(stress, time, cloud, arrays.stress);
  };
  return {
    evaluateAt,
    splitting: "strang",
    rate: rotationRate(coefficients, cloud),
    advance(from, span) {
      evaluateAt(from + span / 2);
      fields.set("timeStep", span);
      memory.run(Job.FvPointSources);
    },
  };
}

function setStress(wind: Wind, time: number, { count, x, y }: Cloud, into: Float64Array): void {
  const uniform = wind.isUniform ? wind.stress(0, 0, time) : undefined;
  for (let node = 0; node < count; node++) {
    const stress = uniform ?? wind.stress(x[node], y[node], time);
    into[Vector.stride * node + Vector.x] = stress[0];
    into[Vector.stride * node + Vector.y] = stress[1];
  }
}
