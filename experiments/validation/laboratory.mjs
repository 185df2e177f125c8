import { cellsOf, compared } from "../compared.mjs";
import { held, MISSED, percent, startTable } from "../table.mjs";

/** The baselines lay a uniform grid, about as fine as the cases' clouds are at the island's shore. */
const ISLAND_GRID = { "nodes.spacing": 0.05 };

/** Only `fpm` is held to a limit. */
function runupCell({ method, status, values }, key, limit) {
  const isHeld = method === "fpm" && limit !== undefined;
  if (status !== "done") return isHeld ? `${status} ${MISSED}` : status;
  const error = values[`runupMeasuredError${key}`];
  const text = `${values[`runup${key}`].toPrecision(3)} (${percent(error)})`;
  return isHeld ? held(text, Math.abs(error) <= limit) : text;
}

const meanOf = (values, kind) => {
  const found = Object.keys(values).filter((key) => key.startsWith(`${kind}.`));
  return found.reduce((sum, key) => sum + values[key], 0) / found.length;
};

export const TABLES = {
  async beach() {
    const addRow = startTable("method", "H/d = 0.0185: R/d", "profiles", "H/d = 0.3: R/d", "profiles");
    const [low, high] = [await compared("laboratory-beach"), await compared("breaking-beach")];
    const pair = (row, limit) =>
      row ? [runupCell(row, "", limit), row.status === "done" ? percent(row.values.profileError) : ""] : ["", ""];
    for (const row of low)
      addRow(
        row.method,
        ...pair(row, 0.05),
        ...pair(
          high.find(({ method }) => method === row.method),
          0.1,
        ),
      );
    const [scaled] = await compared("breaking-beach", ["fpm"], { "constants.d": 0.15 });
    addRow("fpm, n = 0.01 at 0.15 m", "", "", ...pair(scaled));
  },

  async island() {
    const addRow = startTable("case", "method", "front, m", "lee, m", "gauge error, mean");
    for (const [label, name] of Object.entries({ A: "conical-island-a", B: "conical-island", C: "conical-island-c" })) {
      const rows = [
        ...(await compared(name, ["fpm", "rbf-fd", "pfem"])),
        ...(await compared(name, ["leapfrog", "staggered"], ISLAND_GRID)),
      ];
      for (const row of rows) {
        const gauges = cellsOf(row, (values) => percent(meanOf(values, "gaugeError")));
        addRow(label, row.method, runupCell(row, ".front"), runupCell(row, ".lee", 0.2), ...gauges);
      }
    }
  },

  async composite() {
    const gauges = ["g5", "g6", "g7", "g8", "g9", "g10"];
    const addRow = startTable("method", `gauge error ${gauges.join(" / ")}, %`, "run-up on the wall, m");
    const errors = (values) => gauges.map((name) => (100 * values[`gaugeError.${name}`]).toFixed(1)).join(" / ");
    for (const row of await compared("composite-beach"))
      addRow(row.method, ...cellsOf(row, errors, (values) => values["highest.wall"].toFixed(4)));
  },
};
