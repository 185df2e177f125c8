import { expect } from "vitest";
import { scoreDart } from "../../experiments/chile.mjs";
import { withData } from "../support/needs.mjs";

withData("Chile in 2010 has its first crest at DART 32412 within 5 minutes and 25 %", async () => {
  const { own, record } = await scoreDart();
  expect(Math.abs(own.time - record.time)).toBeLessThan(300);
  expect(Math.abs(own.height / record.height - 1)).toBeLessThan(0.25);
});
