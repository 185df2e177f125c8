import { BOWL_SPACINGS, CANAL_TABLES, scoreBowl, scoreCanal } from "../scores.mjs";
import { each, held, short, startTable } from "../table.mjs";

const method = "rbf-fd";

export const TABLES = {
  async canal() {
    const addRow = startTable("nodes", "scheme", "depth, max", "volume", "discharge, max", "depth, L2");
    const keys = ["max", "volume", "discharge", "l2"];
    for (const published of CANAL_TABLES) {
      const { nodes } = published;
      const own = await scoreCanal(nodes, { method });
      const paper = await scoreCanal(nodes, { method: "rbf-fd:paper", "time.step": 200 / nodes });
      addRow(nodes, "published", ...keys.map((key) => short(published[key])));
      for (const [label, score] of Object.entries({ "rbf-fd:paper": paper, [method]: own }))
        addRow(nodes, label, ...keys.map((key) => held(short(score[key]), score[key] <= published[key])));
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
      const scores = await each([1, 2, 3, 4, 5], (seed) =>
        scoreBowl(name, { method, nodes: { spacing, layout: "scattered", seed }, "time.end": "20 * period" }),
      );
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
};
