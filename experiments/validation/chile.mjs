import { scoreDart, scoreUplift } from "../chile.mjs";
import { held, isNear, percent, startTable } from "../table.mjs";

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
};
