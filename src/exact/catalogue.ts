/** The solutions by the names that a case knows them by. */
import { BESSEL_MODE, besselMode, STANDING_WAVE, standingWave, VORTEX, vortex } from "./basins.js";
import { CANAL, PLANAR, parabolicCanal, planarBowl, RADIAL, ROTATING, radialBowl, rotatingBowl } from "./bowls.js";
import { BUMP, bump } from "./bump.js";
import {
  carrierGreenspan,
  carrierGreenspanStrip,
  carrierGreenspanTransient,
  PERIODIC,
  STRIP,
  TRANSIENT,
} from "./carrier-greenspan.js";
import { LINEAR_RUNUP, linearRunup } from "./linear-runup.js";
import { OBLIQUE_JUMP, obliqueJump } from "./oblique-jump.js";
import type { Rule, Rules } from "./parameters.js";
import { DAM_BREAK, DRY_GAP, damBreak, dryGap } from "./riemann.js";
import type { Solution } from "./solution.js";
import { SYNOLAKIS, synolakis } from "./synolakis.js";
import { TIDAL_CHANNEL, tidalChannel } from "./tidal-channel.js";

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
  "carrier-greenspan-strip": entry(carrierGreenspanStrip, STRIP),
  synolakis: entry(synolakis, SYNOLAKIS),
  "linear-runup": entry(linearRunup, LINEAR_RUNUP),
  "parabolic-canal": entry(parabolicCanal, CANAL),
  "planar-bowl": entry(planarBowl, PLANAR),
  "radial-bowl": entry(radialBowl, RADIAL),
  "rotating-bowl": entry(rotatingBowl, ROTATING),
  "standing-wave": entry(standingWave, STANDING_WAVE),
  "bessel-mode": entry(besselMode, BESSEL_MODE),
  vortex: entry(vortex, VORTEX),
  "dam-break": entry(damBreak, DAM_BREAK),
  "dry-gap": entry(dryGap, DRY_GAP),
  bump: entry(bump, BUMP),
  "tidal-channel": entry(tidalChannel, TIDAL_CHANNEL),
  "oblique-jump": entry(obliqueJump, OBLIQUE_JUMP),
};
