import { cellsOf, compared } from "../compared.mjs";
import { short, startTable } from "../table.mjs";

const COLUMNS = {
  "shoreline, mean, m": "shorelineMean",
  "Hausdorff, m": "shorelineHausdorff",
  "run-up error, m": "runupError",
  "depth L1, m": "depthL1",
  "volume drift": "volumeDrift",
  "energy drift": "energyDrift",
};

const tableOf = (name) => async () => {
  const addRow = startTable("method", ...Object.keys(COLUMNS), "steps");
  const writers = Object.values(COLUMNS).map((key) => (values) => short(values[key]));
  for (const row of await compared(name)) addRow(row.method, ...cellsOf(row, ...writers, ({ steps }) => steps));
};

export const TABLES = { "carrier-greenspan": tableOf("carrier-greenspan"), "radial-bowl": tableOf("radial-bowl") };
