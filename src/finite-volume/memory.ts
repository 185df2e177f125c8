/** The scheme's fields in the kernels' memory, and the running of a pass over them. */
import type { Job } from "../kernels/assembly/layout.js";
import { type Counts, type Features, Fields, planOf } from "../kernels/fields.js";
import { type Plan, Workspace } from "../kernels/workspace.js";
import { FIELDS } from "./fields.js";
import type { SchemeArrays, SchemeFields } from "./records.js";

export class Memory {
  readonly workspace: Workspace<Plan>;
  readonly fields: SchemeFields;
  readonly arrays: SchemeArrays;

  /** `extra` are another scheme's arrays. `place` is a workspace to take over, or the threads for a new one. */
  constructor(
    readonly counts: Counts<typeof FIELDS>,
    features: Features,
    extra: Plan,
    place: number | Workspace<Plan>,
  ) {
    this.workspace = new Workspace({ ...planOf(FIELDS, counts, features), ...extra }, place);
    this.fields = new Fields(FIELDS, this.workspace);
    this.arrays = this.fields.arrays;
  }

  run(job: Job, context = this.fields.context): void {
    this.workspace.run(job, context, this.counts.chunk);
  }

  /** See `Workspace.run`. */
  runBeside(job: Job, meanwhile: (() => void) | undefined): void {
    this.workspace.run(job, this.fields.context, this.counts.chunk, meanwhile);
  }

  /** Has the next passes visit dry land too, after the state was changed from outside the update. */
  activateAllBlocks(): void {
    this.arrays.activeStages.fill(2);
  }
}
