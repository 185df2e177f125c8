import { faultsOfCoast, SOLVERS } from "../coast-checks.mjs";
import { counted, startTable } from "../table.mjs";

/** @param {Partial<Record<keyof typeof SOLVERS, number>>} counts */
const tableOf = (counts) => async () => {
  const addRow = startTable("solver", "coasts", "passed", "the others");
  for (const [name, count] of Object.entries(counts)) {
    const failed = [];
    for (let seed = 1; seed <= count; seed++) {
      const faults = await faultsOfCoast(seed, SOLVERS[/** @type {keyof typeof SOLVERS} */ (name)]);
      if (faults.length > 0) failed.push(faults.join(", "));
    }
    addRow(`\`${name}\``, counted(count), counted(count - failed.length), failed.join("; "));
  }
};

export const TABLES = {
  fixed: tableOf({ fpm: 2000, "rbf-fd": 2000 }),
  conservative: tableOf({ "rbf-fd:conservative": 2000 }),
  moving: tableOf({ adapt: 2000, pfem: 2000 }),
};
