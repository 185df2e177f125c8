import { solveCase } from "../channels.mjs";
import { BOWL_SPACINGS, DAM_BREAKS, scoreBowl, scoreDamBreak } from "../scores.mjs";
import { counted, each, held, isNear, short, startTable } from "../table.mjs";

/** Basilisk's errors with 10,000 and 40,000 cells. */
const BASILISK = { "planar-bowl": [2.0e-2, 6.0e-3], "radial-bowl": [2.9e-2, 7.2e-3] };

const CHOICES = {
  flux: ["hll", "central-upwind", "rusanov"],
  order: [1],
  limiter: ["minmod", "van-albada", "van-leer", "superbee"],
  integrator: ["ssp-rk2", "ssp-rk3", "ssp-rk43", "rk4"],
  form: ["deviation"],
  reconstruction: ["blended"],
};

export const TABLES = {
  async bowls() {
    const addRow = startTable(
      "case",
      "layout",
      "nodes",
      "steps",
      "error",
      "Basilisk",
      "worst frame",
      "shoreline, spacings",
    );
    for (const [name, peers] of Object.entries(BASILISK)) {
      for (const [k, spacing] of Object.values(BOWL_SPACINGS).entries()) {
        for (const layout of ["hex", "scattered"]) {
          const { nodes, steps, error, worstError, shoreline } = await scoreBowl(name, { nodes: { spacing, layout } });
          const errors = [held(short(error), error < peers[k]), short(peers[k]), short(worstError)];
          addRow(name, layout, counted(nodes), counted(steps), ...errors, (shoreline / spacing).toFixed(2));
        }
      }
    }
  },

  async "dam-breaks"() {
    const addRow = startTable("dam break", "depth", "published", "discharge", "published");
    for (const { label, set, ...published } of DAM_BREAKS) {
      const score = await scoreDamBreak(set);
      const pair = (key) => [
        held(score[key].toPrecision(2), score[key] < published[key]),
        published[key].toPrecision(2),
      ];
      addRow(label, ...pair("depth"), ...pair("discharge"));
    }
  },

  async beaches() {
    const addRow = startTable("run-up", "fpm", "rbf-fd", "pfem", "analytic");
    for (const [name, exact] of Object.entries({ "simple-beach": 0.0909, "plane-beach": 16.4 })) {
      const runups = await each(
        ["fpm", "rbf-fd", "pfem"],
        async (method) => (await solveCase(name, { method })).runup.max,
      );
      addRow(`\`${name}\``, ...runups.map((runup) => held(runup.toPrecision(4), isNear(runup, exact, 0.05))), exact);
    }
  },

  async choices() {
    const addRow = startTable("choice", "`dam-break`, m", "planar bowl", "radial bowl");
    const variants = Object.entries(CHOICES).flatMap(([key, values]) => values.map((value) => [key, value]));
    let usual;
    for (const [key, value] of [["name", "fpm"], ...variants, ["preset", "paper"]]) {
      const method = { name: "fpm", [key]: value };
      const errors = await each(
        Object.keys(BASILISK),
        async (name) => (await scoreBowl(name, { method, "nodes.layout": "scattered" })).error,
      );
      usual ??= errors;
      const cells = errors.map((error, k) =>
        key === "preset" ? held(short(error), error < 2 * usual[k]) : short(error),
      );
      addRow(
        key === "name" ? "default" : `${key}: ${value}`,
        (await scoreDamBreak({ method })).depth.toFixed(4),
        ...cells,
      );
    }
  },
};
