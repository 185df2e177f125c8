// Prints rbf-fd's tables in docs/validation.md: all of them, or those named as arguments.
import { loadCase, Simulation } from "strandline";
import { printMonai } from "./monai-table.mjs";
import { BOWL_SPACINGS, CANAL_TABLES, ISLAND_CASES, scoreBowl, scoreCanal } from "./scores.mjs";
import { printTables, short, startTable } from "./table.mjs";

const method = "rbf-fd";

async function runupOf(name, set) {
  const simulation = new Simulation(await loadCase(name, { set: { method, ...set } }));
  await simulation.run();
  return simulation.runup;
}

const TABLES = {
  async canal() {
    const addRow = startTable("nodes", "scheme", "depth, max", "volume", "discharge, max", "depth, L2");
    for (const published of CANAL_TABLES) {
      const { nodes } = published;
      const own = await scoreCanal(nodes, { method });
      const paper = await scoreCanal(nodes, { method: "rbf-fd:paper", "time.step": 200 / nodes });
      for (const [label, { max, volume, discharge, l2 }] of Object.entries({
        published,
        "rbf-fd:paper": paper,
        [method]: own,
      })) {
        addRow(nodes, label, short(max), short(volume), short(discharge), short(l2));
      }
      addRow(nodes, "exact solution", "", short(own.exactVolume), "", "");
    }
  },

  async bowls() {
    const addRow = startTable(
      "case, worst of 5 seeds",
      "error, 3 periods",
      "20 periods",
      "shoreline, spacings",
      "volume drift",
    );
    const spacing = BOWL_SPACINGS[10000];
    for (const name of ["planar-bowl", "radial-bowl"]) {
      const scores = [];
      for (const seed of [1, 2, 3, 4, 5]) {
        const set = { method, nodes: { spacing, layout: "scattered", seed }, "time.end": "20 * period" };
        scores.push(await scoreBowl(name, set, { threads: 1 }));
      }
      const worst = (measure) => Math.max(...scores.map(measure));
      const errors = [worst((score) => score.errors[3 * 16]), worst((score) => score.error)].map(short);
      addRow(
        name,
        ...errors,
        (worst((score) => score.shoreline) / spacing).toFixed(2),
        short(worst((score) => score.volumeError)),
      );
    }
  },

  async runup() {
    const addRow = startTable("case", "grid", "scattered", "reference");
    for (const [label, { height, lee }] of Object.entries(ISLAND_CASES)) {
      const clouds = [{ nodes: { layout: "grid", spacing: 0.06 } }, { "nodes.layout": "scattered" }];
      const found = [];
      for (const cloud of clouds)
        found.push(await runupOf("conical-island", { ...cloud, "constants.H": `${height} * d` }));
      addRow(
        `conical island ${label}, lee`,
        ...found.map(({ regions }) => `${regions.lee.max.toFixed(4)} m`),
        `${lee.join(" or ")} m`,
      );
    }
    if (!process.env.STRANDLINE_DATA) return;
    const found = [await runupOf("plane-beach", {}), await runupOf("plane-beach", { "nodes.layout": "scattered" })];
    addRow("`plane-beach`", ...found.map(({ max }) => `${max.toFixed(2)} m`), "16.4 m");
  },

  monai: () =>
    printMonai({
      "grid, 0.014 m": { method, "nodes.layout": "grid", "nodes.spacing": 0.014 },
      "scattered, 0.015 m": { method, "nodes.layout": "scattered" },
    }),
};

await printTables(TABLES);
