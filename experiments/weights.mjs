// Times the weights of r³ with quadratics, for ∂x and ∂y together, on 100,000 jittered nodes. Least of five, one thread.
import { buildOperators, createCloud, polyharmonic } from "strandline";
import { Rows } from "../dist/operators/rows.js";
import { solveSplines } from "../dist/operators/splines.js";
import { counted, startTable } from "./table.mjs";

const cloud = createCloud({ box: [0, 0, 1, 1] }, { spacing: 1 / 316, layout: "grid", jitter: 0.25 });

function rateOf(action) {
  const seconds = Array.from({ length: 5 }, () => {
    const began = process.cpuUsage();
    action();
    const { user, system } = process.cpuUsage(began);
    return (user + system) / 1e6;
  });
  return counted(1000 * Math.round(cloud.count / Math.min(...seconds) / 1000));
}

const addRow = startTable("nodes a stencil", "stencils a second, weights alone", "with the neighbour search");
for (const size of [13, 15]) {
  const build = () => buildOperators(cloud, ["x", "y"], { size });
  const rows = new Rows(cloud.count, size, 2);
  rows.nodes.set(build()[0].nodes);
  const setting = { local: cloud.local, points: cloud.local, basis: polyharmonic(3), degree: 2, dimension: 2 };
  const solve = () => solveSplines(rows, setting, ["x", "y"]);
  if (solve().length > 0) throw new Error("some stencils were left to the general solver, which is not timed");
  addRow(size, rateOf(solve), rateOf(build));
}
