import { expect } from "vitest";
import { scoreDart } from "../../experiments/chile.mjs";
import { largest, solveBuiltin } from "../support/index.mjs";
import { withData } from "../support/needs.mjs";

withData("Chile in 2010 has its first crest at DART 32412 within 5 minutes and 25 %", async () => {
  const { own, record } = await scoreDart();
  expect(Math.abs(own.time - record.time)).toBeLessThan(300);
  expect(Math.abs(own.height / record.height - 1)).toBeLessThan(0.25);
});

withData(
  "adapting from 45 km leaves the buoy at rest before the wave, and has the crest of an even 15 km",
  async () => {
    const buoy = async (set) => {
      const { gauges } = await solveBuiltin("chile-2010", { "time.end": 12_600, ...set });
      const { surface } = gauges.records[0];
      return { early: largest(surface.filter((_, k) => gauges.times[k] <= 9900)), crest: Math.max(...surface) };
    };
    const adapted = await buoy({ "nodes.spacing": 45_000, adapt: true });
    expect(adapted.early).toBeLessThan(0.002);
    expect(Math.abs(adapted.crest / (await buoy({ "nodes.spacing": 15_000 })).crest - 1)).toBeLessThan(0.15);
  },
);
