/** The public namespace `exact`. */
export {
  type CarrierGreenspanParameters,
  type CarrierGreenspanTransientParameters,
  carrierGreenspan,
  carrierGreenspanTransient,
} from "./carrier-greenspan.js";
export { type DamBreakParameters, type DryGapParameters, damBreak, dryGap } from "./riemann.js";
export type { Solution } from "./solution.js";
