import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { ROOT } from "./support/index.mjs";
import { cellsOf, VALIDATION } from "./support/manual.mjs";

// The tables that are soon measured, and in which no figure is round-off.
test.each(["fpm/dam-breaks", "channels/bump", "pfem/basin", "baselines/mihami"])(
  "the validation page's table %s is what is measured now",
  (name) => {
    const words = ["experiments/reproduce.mjs", "--print", name];
    expect(cellsOf(execFileSync(process.execPath, words, { cwd: ROOT, encoding: "utf8" }))).toEqual(VALIDATION[name]);
  },
);
