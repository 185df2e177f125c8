/** The public namespace `exact`. */
export {
  type BesselModeParameters,
  besselMode,
  type StandingWaveParameters,
  standingWave,
  type VortexParameters,
  vortex,
} from "./basins.js";
export {
  type ParabolicCanalParameters,
  type PlanarBowlParameters,
  parabolicCanal,
  planarBowl,
  type RadialBowlParameters,
  type RotatingBowlParameters,
  radialBowl,
  rotatingBowl,
} from "./bowls.js";
export { type BumpParameters, bump } from "./bump.js";
export {
  type CarrierGreenspanParameters,
  type CarrierGreenspanStripParameters,
  type CarrierGreenspanTransientParameters,
  carrierGreenspan,
  carrierGreenspanStrip,
  carrierGreenspanTransient,
} from "./carrier-greenspan.js";
export { type LinearRunupParameters, linearRunup } from "./linear-runup.js";
export { type ObliqueJumpParameters, obliqueJump } from "./oblique-jump.js";
export { type DamBreakParameters, type DryGapParameters, damBreak, dryGap } from "./riemann.js";
export type { Solution } from "./solution.js";
export { type RunupLawParameters, runupLaw, type SynolakisParameters, synolakis } from "./synolakis.js";
export { type TidalChannelParameters, tidalChannel } from "./tidal-channel.js";
