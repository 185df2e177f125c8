/** The solutions by the names that a case knows them by. */
import { carrierGreenspan, carrierGreenspanTransient, PERIODIC, TRANSIENT } from "./carrier-greenspan.js";
import type { Rule, Rules } from "./parameters.js";
import { DAM_BREAK, DRY_GAP, damBreak, dryGap } from "./riemann.js";
import type { Solution } from "./solution.js";

export interface Entry {
  readonly rules: Readonly<Record<string, Rule>>;
  create(parameters: object): Solution;
}

/** Each solution checks its own parameters, so it can be handed any. */
const entry = <Parameters>(create: (parameters: Parameters) => Solution, rules: Rules<Parameters>): Entry => ({
  rules,
  create: (parameters) => create(parameters as Parameters),
});

export const CATALOGUE: Readonly<Record<string, Entry>> = {
  "carrier-greenspan": entry(carrierGreenspan, PERIODIC),
  "carrier-greenspan-transient": entry(carrierGreenspanTransient, TRANSIENT),
  "dam-break": entry(damBreak, DAM_BREAK),
  "dry-gap": entry(dryGap, DRY_GAP),
};
