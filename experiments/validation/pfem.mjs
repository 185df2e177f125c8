import { solveCase } from "../channels.mjs";
import { dryHoles, FINE_TANK, PARTICLE_SPACINGS, scoreBasin, scoreBowl, scoreCone, scoreDamBreak } from "../scores.mjs";
import { each, held, isNear, orderOf, percent, short, startTable } from "../table.mjs";

const METHODS = ["pfem", "pfem:paper"];

/** The volume that the bay's piston pushes in. */
const DISPLACED = (0.05 * 3) / 2;

export const TABLES = {
  async basin() {
    const steps = [0.02, 0.01, 0.005];
    const addRow = startTable("scheme", ...steps.map((step) => `Δt = ${step}`), "order");
    for (const [method, order] of Object.entries({ pfem: 2, "pfem:paper": 1 })) {
      const errors = await each(steps, (step) => scoreBasin(method, step));
      addRow(method, ...errors.map(short), held(orderOf(errors).toFixed(2), isNear(orderOf(errors), order, 0.1)));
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
        const errors = [error, worstError].map(short);
        addRow(
          name,
          layout,
          nodes,
          ...errors,
          `${short(shoreline)} / ${short(farthest)}`,
          held(short(long.error), long.error < (20 / 3) * 1e-3),
        );
      }
    }
  },

  async paper() {
    const addRow = startTable("case", ...METHODS, "fine fpm", "published", "limit");
    const ritter = await each(METHODS, (method) => scoreDamBreak({ method, "constants.right": 0 }));
    addRow(
      "dry `dam-break`: mean depth error in the water, m",
      ...ritter.map(({ depth }) => depth.toFixed(3)),
      "",
      "",
      "",
    );
    const fronts = await each(METHODS, (method) => scoreCone({ method }));
    addRow(
      "`collapsing-cone`: front's worst radius",
      ...fronts.map((off) => held(percent(off, 2), off < 0.01)),
      "",
      "",
      "1 %",
    );

    for (const [name, published] of Object.entries({ "piston-tank": 0.192, headland: 0.23, "bay-with-hill": 0.228 })) {
      const isTank = name === "piston-tank";
      const runs = await each(METHODS, (method) => solveCase(name, { method }));
      const fine = await solveCase(name, isTank ? { method: "fpm", "nodes.spacing": 0.001 } : FINE_TANK);
      const isMet = (runup) => (isTank ? isNear(runup, published, 0.04) : isNear(runup, fine.runup.max, 0.05));
      const runups = runs.map(({ runup }) => held(runup.max.toFixed(3), isMet(runup.max)));
      addRow(`\`${name}\`: run-up`, ...runups, fine.runup.max.toFixed(3), published, isTank ? "4 %" : "5 % of `fpm`'s");
      if (name !== "bay-with-hill") continue;
      const lost = runs.map((run) => Math.abs(run.volume().final - run.volume().initial) / DISPLACED);
      addRow("the same: volume error over the piston's", ...lost.map(short), "", "1.6e-2 to 3e-2", "");
      const holes = [...runs, fine].map((run) => dryHoles(run).length);
      addRow("the same: dry holes at the end", ...holes.map((count) => held(count, count === 1)), 1, "");
    }
  },
};
