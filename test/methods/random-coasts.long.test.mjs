import { describe, expect, test } from "vitest";
import { faultsOfCoast, SOLVERS } from "../../experiments/coast-checks.mjs";

describe.each(Object.keys(SOLVERS))("%s", (name) => {
  test.each([1, 26, 51, 76])(
    "keeps speed, run-up and energy in bounds on 25 random coasts from seed %i",
    async (first) => {
      const faults = [];
      for (let seed = first; seed < first + 25; seed++) faults.push(...(await faultsOfCoast(seed, SOLVERS[name])));
      expect(faults).toEqual([]);
    },
  );
});
