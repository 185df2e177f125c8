/** A periodic side joins each of its nodes to an image on the side opposite; see `cloud/topology/periodic.ts`. */
import { InputError, show, showPlace } from "../../errors.js";
import type { Water } from "../water.js";

/** A bed that differs across a periodic seam by more than this fraction of its relief was not meant to repeat. */
const MAX_MISMATCH = 1e-3;

export function requirePeriodicBed({ mesh, bed }: Water, images: readonly number[], representative: Uint32Array): void {
  if (images.length === 0) return;
  const relief = bed.reduce((a, b) => Math.max(a, b)) - bed.reduce((a, b) => Math.min(a, b));
  for (const image of images) {
    const other = bed[representative[image]];
    if (Math.abs(bed[image] - other) <= MAX_MISMATCH * relief) continue;
    const place = showPlace(mesh.x[image], mesh.y[image], mesh.dimension);
    throw new InputError(
      `bed: it is ${show(bed[image])} at ${place}, but ${show(other)} on the periodic side opposite`,
    );
  }
}
