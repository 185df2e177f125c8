// How set-up, a step and memory grow from 100,000 to a million nodes; with `--ranks LAUNCHER`, what a second MPI rank gains.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { arithmeticRate, bandwidth } from "./machine.mjs";
import { counted, percent, startTable } from "./table.mjs";
import { lastSummary, MACHINE, MAIN, mustSucceed, OUT, timeRun } from "./timing.mjs";

const { values } = parseArgs({
  options: { ranks: { type: "string" }, methods: { type: "string", default: "fpm,rbf-fd,pfem" } },
});

/** A square that is wet and moving everywhere, so that no node is skipped, for about so many steps. */
function seaOf(nodes, steps, method) {
  const spacing = Math.sqrt(2 / Math.sqrt(3) / nodes);
  const sea = {
    domain: { box: [0, 0, 1, 1] },
    nodes: { spacing },
    bed: "-0.1 + 0.02 * x * y",
    initial: { surface: "0.002 * sin(20 * x) * cos(15 * y)" },
    time: { end: 0.45 * steps * spacing },
    method,
  };
  writeFileSync(join(OUT, "sea.json"), JSON.stringify(sea));
  return join(OUT, "sea.json");
}

const secondsAStep = ({ seconds, steps }) => seconds.solve / steps;

/** What a node with six neighbours reads and writes in one step of `fpm`, and its operations, counted from the kernels. */
const [BYTES, OPERATIONS] = [1100, 750];

async function setBesideMachine({ summary }) {
  const rate = summary.nodes / secondsAStep(summary);
  console.log();
  const addRow = startTable("one thread", "a node-step of fpm", "fpm's rate", "the machine's", "share");
  const add = (what, count, unit, most) =>
    addRow(
      what,
      counted(count),
      ...[count * rate, most].map((value) => `${(value / 1e9).toFixed(1)} ${unit}`),
      percent((count * rate) / most, 0),
    );
  add("bytes read and written", BYTES, "GB/s", bandwidth());
  add("operations", OPERATIONS, "Gflop/s", await arithmeticRate());
}

async function growth(methods) {
  let largeFpm;
  const addRow = startTable("method", "nodes", "set-up", "a step", "node-steps a second", "peak memory", "a node");
  for (const method of methods) {
    const [few, many] = [1e5, 1e6].map((nodes) => timeRun([seaOf(nodes, 60, method)]));
    if (method === "fpm") largeFpm = many;
    const grown = (run, measure) => (run === few ? "" : ` (× ${(measure(many) / measure(few)).toFixed(1)})`);
    for (const run of [few, many]) {
      const { summary, bytes } = run;
      addRow(
        method,
        counted(summary.nodes),
        `${summary.seconds.setup.toFixed(1)} s${grown(run, ({ summary }) => summary.seconds.setup)}`,
        `${(1000 * secondsAStep(summary)).toFixed(0)} ms${grown(run, ({ summary }) => secondsAStep(summary))}`,
        `${(summary.nodes / secondsAStep(summary) / 1e6).toFixed(1)} million`,
        `${Math.round(bytes / 1e6)} MB${grown(run, ({ bytes }) => bytes)}`,
        run === few ? "" : `${(bytes / summary.nodes / 1000).toFixed(2)} kB`,
      );
    }
  }
  if (largeFpm) await setBesideMachine(largeFpm);
}

function gainOfRanks(methods, launcher) {
  const addRow = startTable("method", "nodes", "a step, one rank", "two ranks", "gain");
  for (const method of methods.filter((name) => name !== "pfem")) {
    const words = [process.execPath, MAIN, "run", seaOf(4e5, 1000, method), "--mpi", "--out", OUT, "--overwrite"];
    const [one, two] = [1, 2].map((ranks) => {
      mustSucceed(launcher, spawnSync(launcher, ["-n", ranks, ...words]));
      return secondsAStep(lastSummary());
    });
    const times = [one, two].map((seconds) => `${(1000 * seconds).toFixed(0)} ms`);
    addRow(method, counted(lastSummary().nodes), ...times, (one / two).toFixed(2));
  }
}

console.log(MACHINE);
await (values.ranks ? gainOfRanks : growth)(values.methods.split(","), values.ranks);
