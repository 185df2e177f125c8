// Times the weights of r³ with quadratics, for ∂x and ∂y together, on 100,000 jittered nodes and one thread.
import { buildOperators, createCloud, findStencils } from "strandline";
import { counted, startTable } from "./table.mjs";

const ROUNDS = 15;
const cloud = createCloud({ box: [0, 0, 1, 1] }, { spacing: 1 / 316, layout: "grid", jitter: 0.25 });

function secondsOf(action) {
  const began = performance.now();
  action();
  return (performance.now() - began) / 1000;
}

const rateOf = (seconds) => counted(10_000 * Math.round(cloud.count / seconds / 10_000));

const addRow = startTable("nodes a stencil", "stencils a second, weights alone", "with the neighbour search");
for (const size of [13, 15]) {
  const actions = [() => buildOperators(cloud, ["x", "y"], { size }), () => findStencils(cloud, size)];
  const rounds = Array.from({ length: ROUNDS }, () => actions.map(secondsOf));
  const [whole, search] = actions.map((_, k) => Math.min(...rounds.map((round) => round[k])));
  addRow(size, rateOf(whole - search), rateOf(whole));
}
