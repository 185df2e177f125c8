import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadCase, runCase } from "strandline";
import { scoreMonai, UNIFORM_MONAI } from "../scores.mjs";
import { counted, held, startTable } from "../table.mjs";

async function scored(set) {
  const description = await loadCase("monai", { set });
  const out = mkdtempSync(join(tmpdir(), "strandline-monai-"));
  const { nodes, volume, scheme } = await runCase(description, { out, threads: 1 });
  const scores = scoreMonai(out, process.env.STRANDLINE_DATA);
  rmSync(out, { recursive: true });
  return { nodes, volume, scheme, ...scores };
}

/** Runs Monai Valley with each set of overrides. */
const tableOf = (variants) => async () => {
  const isHybrid = Object.values(variants).some(({ method }) => /rbf-fd|fpm:paper/.test(method));
  const addRow = startTable(
    "method and cloud",
    "nodes",
    "gauge error 5 / 7 / 9, %",
    "peak error, %",
    "run-up, m",
    "volume error",
    ...(isHybrid ? ["own share, %"] : []),
  );
  for (const [label, set] of Object.entries(variants)) {
    const { nodes, volume, scheme, gauges, runup } = await scored(set);
    const percents = (key, most) =>
      held(
        gauges.map((gauge) => (100 * gauge[key]).toFixed(1)).join(" / "),
        gauges.every((gauge) => Math.abs(gauge[key]) <= most),
      );
    const height = held(runup.toFixed(3), runup >= 0.08 && runup <= 0.105);
    addRow(
      label,
      counted(nodes),
      percents("error", 0.095),
      percents("peak", 0.06),
      height,
      volume.relativeError.toExponential(0),
      ...(scheme ? [(100 * scheme.wet).toFixed(0)] : []),
    );
  }
};

const GRID = { "nodes.layout": "grid", "nodes.spacing": 0.014 };
const SCATTERED = { ...UNIFORM_MONAI, "nodes.layout": "scattered" };

export const TABLES = {
  fpm: tableOf({
    "fpm, hex, 0.015 m": UNIFORM_MONAI,
    "fpm, grid, 0.014 m": GRID,
    "fpm, scattered, 0.015 m": SCATTERED,
    "fpm, graded, 0.015 m in the gully": {},
    "fpm, adapting from 0.055 m": { "nodes.spacing": 0.055, adapt: true },
  }),
  async refined() {
    const addRow = startTable("spacing in the gully, m", "nodes", "run-up without friction, m", "with n = 0.01, m");
    for (const spacing of [0.02, 0.014, 0.01, 0.007, 0.005]) {
      const set = { "nodes.spacing": `min(0.03, ${spacing} + 0.05 * max(0, hypot(x - 5.1, y - 1.88) - 0.25))` };
      const [smooth, rough] = [await scored(set), await scored({ ...set, friction: { manning: 0.01 } })];
      addRow(spacing, counted(smooth.nodes), smooth.runup.toFixed(3), rough.runup.toFixed(3));
    }
  },
  "fpm-paper": tableOf({ "fpm:paper, scattered, 0.015 m": { method: "fpm:paper", ...SCATTERED } }),
  "rbf-fd": tableOf({
    "rbf-fd, scattered, 0.015 m": { method: "rbf-fd", ...SCATTERED },
    "rbf-fd, graded": { method: "rbf-fd" },
  }),
  conservative: tableOf({
    "rbf-fd:conservative, graded": { method: "rbf-fd:conservative" },
    "rbf-fd:conservative, graded and scattered": { method: "rbf-fd:conservative", "nodes.layout": "scattered" },
  }),
  pfem: tableOf({ "pfem, hex, 0.015 m": { method: "pfem", ...UNIFORM_MONAI }, "pfem, graded": { method: "pfem" } }),
};
