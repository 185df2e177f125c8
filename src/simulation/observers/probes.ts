import { arrivalProbe } from "./arrival.js";
import { gaugeProbe } from "./gauges.js";
import { budgetProbe, seaRunupProbe } from "./history.js";
import type { Probe } from "./probe.js";
import { runupProbe } from "./runup.js";
import { censusProbe } from "./scheme.js";

/** Every probe, so that a rank can find one by its name. */
export const PROBES: readonly Probe<never, unknown, never>[] = [
  gaugeProbe,
  runupProbe,
  arrivalProbe,
  budgetProbe,
  seaRunupProbe,
  censusProbe,
];
