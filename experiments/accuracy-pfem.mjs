// Prints pfem's tables in docs/validation.md: all of them, or those named as arguments.
import { solveCase } from "./channels.mjs";
import { printMonai } from "./monai-table.mjs";
import { dryHoles, FINE_TANK, PARTICLE_SPACINGS, scoreBasin, scoreBowl, scoreCone, scoreDamBreak } from "./scores.mjs";
import { printTables, short, startTable } from "./table.mjs";

const METHODS = ["pfem", "pfem:paper"];

const TABLES = {
  async basin() {
    const steps = [0.02, 0.01, 0.005];
    const addRow = startTable("scheme", ...steps.map((step) => `Δt = ${step}`), "order");
    for (const method of METHODS) {
      const errors = [];
      for (const step of steps) errors.push(await scoreBasin(method, step));
      addRow(method, ...errors.map(short), (Math.log2(errors[0] / errors[2]) / 2).toFixed(2));
    }
  },

  async bowls() {
    const addRow = startTable(
      "case",
      "layout",
      "particles",
      "error",
      "worst frame",
      "shoreline, mean / worst, m",
      "20 periods",
    );
    for (const [name, spacing] of Object.entries(PARTICLE_SPACINGS)) {
      for (const layout of ["hex", "scattered"]) {
        const set = { method: "pfem", nodes: { spacing, layout } };
        const { nodes, error, worstError, shoreline, farthest } = await scoreBowl(name, set);
        const long = await scoreBowl(name, { ...set, "time.end": "20 * period" });
        addRow(
          name,
          layout,
          nodes,
          short(error),
          short(worstError),
          `${short(shoreline)} / ${short(farthest)}`,
          short(long.error),
        );
      }
    }
  },

  async paper() {
    const addRow = startTable("case", ...METHODS, "fine fpm", "published");
    const addMeasure = async (label, measure, ...rest) => {
      const cells = [];
      for (const method of METHODS) cells.push(await measure(method));
      addRow(label, ...cells, ...rest);
    };
    const ritter = async (method) => `${(await scoreDamBreak({ method, "constants.right": 0 })).depth.toFixed(3)} m`;
    await addMeasure("dry `dam-break`: mean depth error in the water", ritter, "", "");
    await addMeasure(
      "`collapsing-cone`: front's worst radius",
      async (method) => `${(100 * (await scoreCone({ method }))).toFixed(2)} %`,
      "",
      "",
    );
    for (const [name, published] of Object.entries({ "piston-tank": 0.192, headland: 0.23, "bay-with-hill": 0.228 })) {
      const runs = [];
      for (const method of METHODS) runs.push(await solveCase(name, { method }));
      const fine = await solveCase(
        name,
        name === "piston-tank" ? { method: "fpm", "nodes.spacing": 0.001 } : FINE_TANK,
      );
      addRow(`\`${name}\`: run-up`, ...[...runs, fine].map(({ runup }) => runup.max.toFixed(3)), published);
      if (name !== "bay-with-hill") continue;
      const displaced = (0.05 * 3) / 2;
      const lost = (run) =>
        `${((100 * Math.abs(run.volume().final - run.volume().initial)) / displaced).toPrecision(2)} %`;
      addRow("the same: volume error over the piston's", ...runs.map(lost), "", "1.6 to 3 %");
      addRow("the same: dry holes at the end", ...[...runs, fine].map((run) => dryHoles(run).length), 1);
    }
  },

  async island() {
    const { regions } = (await solveCase("conical-island", { method: "pfem" })).runup;
    startTable("conical island B", "front", "lee")("pfem", regions.front.max.toFixed(3), regions.lee.max.toFixed(3));
  },

  monai: () => printMonai({ "hex, 0.015 m": { method: "pfem" } }),
};

await printTables(TABLES);
