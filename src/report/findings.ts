/** What a report is made from. A study fills these in. */

import type { Inundation } from "../analysis/reference-solution.js";
import type { ShoreDistance } from "../analysis/shore-distance.js";
import type { Curve, Measured } from "../problem/measured.js";
import type { Case } from "../problem/problem.js";
import type { ShoreLine } from "../simulation/shoreline/lines.js";

export interface ShorelineFrame {
  readonly time: number;
  readonly shoreline: readonly ShoreLine[];
  readonly distance?: ShoreDistance;
}

/** What the figures draw of a run or of the reference. */
export interface Trace {
  readonly inundation: Inundation;
  readonly frames: readonly ShorelineFrame[];
  /** The highest point of the sea's shoreline in time; NaN while there is none. */
  readonly runup: Curve;
  readonly gauges: Readonly<Record<string, Curve>>;
  /** At the times of the measured ones. */
  readonly profiles: Measured["profiles"];
}

export interface StudyRow {
  /** Of its folder in the study's. */
  readonly name: string;
  readonly label: string;
  readonly method: string;
  /** What the runs that differ only in spacing have in common, if that is more than their method. */
  readonly series?: string;
  /** Its `spacing`, or the keys that a sweep varies. */
  readonly settings: Readonly<Record<string, unknown>>;
  readonly status: "done" | "refused" | "failed" | "stopped";
  /** Why it is not done, or else what should be known of it. */
  readonly note?: string;
  readonly folder?: string;
  /** By the names of the columns of table.csv. One that does not apply is absent. */
  readonly values: Readonly<Record<string, number>>;
}

export interface Study {
  readonly kind: "compare" | "converge" | "sweep";
  readonly case: string;
  readonly version: string;
  /** What the errors are measured against, in words. */
  readonly reference: string;
  readonly warnings: readonly string[];
  readonly rows: readonly StudyRow[];
}

export interface Findings {
  readonly study: Study;
  readonly base: Case;
  /** By the rows' names. */
  readonly traces: ReadonlyMap<string, Trace>;
  readonly reference?: Trace & { readonly label: string };
}

/** A setting's value, as labels and tables show it. */
export const written = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));

export const seriesNameOf = ({ series, method }: StudyRow): string => series ?? method;

/** NaN if the study does not vary it. */
export const spacingOf = ({ settings }: StudyRow): number => Number(settings.spacing ?? settings["nodes.spacing"]);
