import { join } from "node:path";
import { loadCase, runCase } from "../../dist/index.js";
import { scratch } from "../support/index.mjs";

/** The planar bowl's water circles once, so that it is in another place at each frame. */
export async function bowl(set = {}, name = "bowl", hooks = {}) {
  const out = join(scratch(), name);
  const keys = {
    "nodes.spacing": 0.1,
    "constants.omega": "sqrt(0.2 * g)",
    "time.end": 4.5,
    "output.every": 0.75,
    ...set,
  };
  await runCase(await loadCase("planar-bowl", { set: keys }), { out, ...hooks });
  return out;
}

export const FROM_ABOVE = "camera=0,-0.01,2.6,0,0,0";
