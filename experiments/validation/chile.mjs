import { loadCase, Simulation } from "strandline";
import { scoreDart, scoreUplift } from "../chile.mjs";
import { counted, held, isNear, percent, short, startTable } from "../table.mjs";

export const TABLES = {
  async dart() {
    const addRow = startTable("", "fpm", "reference", "limit");
    const uplift = await scoreUplift();
    addRow("uplift: greatest difference over its range", held(percent(uplift), uplift <= 0.02), "", "2 %");
    const { own, record } = await scoreDart();
    addRow("first crest: time, s", held(own.time, Math.abs(own.time - record.time) <= 300), record.time, "300 s");
    addRow(
      "first crest: height, m",
      held(own.height.toFixed(3), isNear(own.height, record.height, 0.25)),
      record.height.toFixed(3),
      "25 %",
    );
    const even = await scoreDart({ "nodes.spacing": 10_000 });
    addRow("the same with an even spacing of 10 km", even.own.height.toFixed(3), record.height.toFixed(3), "");
  },

  async schemes() {
    const addRow = startTable("scattered nodes", "nodes", "first crest, m", "own share of the sea", "volume error");
    for (const [method, spacing] of [
      ["fpm", 10],
      ["fpm", 20],
      ["rbf-fd", 20],
      ["rbf-fd:conservative", 20],
    ]) {
      const set = { method, nodes: { spacing: 1000 * spacing, layout: "scattered" } };
      const simulation = new Simulation(await loadCase("chile-2010", { set }), { threads: 1 });
      await simulation.run();
      const [crest, drift] = [Math.max(...simulation.gauges.records[0].surface), simulation.volume().relativeError];
      const share = simulation.scheme?.wet;
      const limited = (text, isMet) => (method === "rbf-fd:conservative" ? held(text, isMet) : text);
      addRow(
        `${method}, ${spacing} km`,
        counted(simulation.cloud.count),
        limited(crest.toFixed(3), crest >= 0.16),
        share ? limited(percent(share, 0), share >= 0.9) : "",
        limited(short(drift), drift < 1e-12),
      );
    }
  },
};
