// Prints fpm's tables in docs/validation.md. Monai Valley needs STRANDLINE_DATA, and takes a few minutes.
import { loadCase, Simulation } from "strandline";
import { printMonai } from "./monai-table.mjs";
import { BOWL_SPACINGS, DAM_BREAKS, scoreBowl, scoreDamBreak } from "./scores.mjs";
import { startTable } from "./table.mjs";

const counted = (count) => count.toLocaleString("en-US");

let addRow = startTable("case", "layout", "nodes", "steps", "error", "worst frame", "shoreline, spacings");
for (const name of ["planar-bowl", "radial-bowl"]) {
  for (const spacing of Object.values(BOWL_SPACINGS)) {
    for (const layout of ["hex", "scattered"]) {
      const score = await scoreBowl(name, { "nodes.spacing": spacing, "nodes.layout": layout });
      const errors = [score.error, score.worstError].map((error) => error.toExponential(1));
      addRow(
        name,
        layout,
        counted(score.nodes),
        counted(score.steps),
        ...errors,
        (score.shoreline / spacing).toFixed(2),
      );
    }
  }
}

addRow = startTable("dam break", "depth", "published", "discharge", "published");
for (const { label, set, depth, discharge } of DAM_BREAKS) {
  const score = await scoreDamBreak(set);
  addRow(label, ...[score.depth, depth, score.discharge, discharge].map((error) => error.toPrecision(2)));
}

addRow = startTable("case", "run-up");
for (const name of ["simple-beach", "conical-island"]) {
  const simulation = new Simulation(await loadCase(name));
  await simulation.run();
  const regions = Object.entries(simulation.runup.regions).map(([region, { max }]) => `${region} ${max.toFixed(3)} m`);
  addRow(name, regions.join(", ") || simulation.runup.max.toFixed(4));
}

const MONAI_CLOUDS = {
  "hex, 0.015 m": {},
  "grid, 0.014 m": { "nodes.layout": "grid", "nodes.spacing": 0.014 },
  "scattered, 0.015 m": { "nodes.layout": "scattered" },
  "graded, 0.005 m in the gully": {
    "nodes.spacing": "min(0.03, 0.005 + 0.05 * max(0, hypot(x - 5.1, y - 1.88) - 0.25))",
  },
};
await printMonai(MONAI_CLOUDS);
