// Times runs on real coasts beside another build, and finds the part of their time loop that the kernels take.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { counted, startTable } from "./table.mjs";
import { MACHINE, timeRun } from "./timing.mjs";

const program = new Command("node experiments/coast-speed.mjs")
  .argument("[case...]", "case files to time after chile-2010 at an even 14.5 km")
  .option("--beside <checkout>", "another checkout, already built")
  .option("--repeat <n>", "take the least of so many runs", "1")
  .parse();
const { beside, repeat } = program.opts();

/** @typedef {{ id: number, children?: number[], callFrame: { functionName: string, url: string } }} ProfileNode */

/**
 * From the first sample inside a step to the last, so observers, output and garbage collection count against it.
 * @param {string[]} words
 */
function kernelFraction(words) {
  const folder = mkdtempSync(join(tmpdir(), "strandline-profile-"));
  timeRun(words, 1, { nodeFlags: ["--cpu-prof", `--cpu-prof-dir=${folder}`, "--cpu-prof-name=run"] });
  /** @type {{ nodes: ProfileNode[], samples: number[] }} */
  const { nodes, samples } = JSON.parse(readFileSync(join(folder, "run"), "utf8"));
  rmSync(folder, { recursive: true });
  const inKernels = new Set(nodes.filter(({ callFrame }) => callFrame.url.startsWith("wasm")).map(({ id }) => id));
  const steps = nodes.filter(({ callFrame }) => callFrame.functionName === "step" && /simulation/.test(callFrame.url));
  const inStep = new Set(steps.map(({ id }) => id));
  const children = new Map(nodes.map(({ id, children = [] }) => [id, children]));
  for (const id of inStep) for (const child of children.get(id) ?? []) inStep.add(child);
  const isInStep = (/** @type {number} */ id) => inStep.has(id);
  const loop = samples.slice(samples.findIndex(isInStep), samples.findLastIndex(isInStep));
  return loop.filter((id) => inKernels.has(id)).length / loop.length;
}

console.log(MACHINE);
const addRow = startTable(
  "case",
  "nodes",
  "CPU, 1 thread",
  "the other's",
  "ratio",
  "in the kernels",
  "2 threads: time loop",
  "command",
);
for (const words of [["chile-2010", "--set", "nodes.spacing=14500"], ...program.args.map((file) => [file])]) {
  const rounds = Array.from({ length: Number(repeat) }, () => ({
    other: beside ? timeRun(words, 1, { main: join(beside, "dist/cli/main.js") }).cpu : Number.NaN,
    one: timeRun(words, 1),
    two: timeRun(words, 2),
  }));
  const least = (/** @type {(round: (typeof rounds)[0]) => number} */ measure) => Math.min(...rounds.map(measure));
  const [cpu, other] = [least(({ one }) => one.cpu), least((round) => round.other)];
  addRow(
    words[0],
    counted(rounds[0].one.summary.nodes),
    `${cpu.toFixed(1)} s`,
    beside ? `${other.toFixed(1)} s` : "–",
    beside ? (cpu / other).toFixed(2) : "–",
    `${(100 * kernelFraction(words)).toFixed(0)} %`,
    (least(({ one }) => one.summary.seconds.solve) / least(({ two }) => two.summary.seconds.solve)).toFixed(2),
    (least(({ one }) => one.wall) / least(({ two }) => two.wall)).toFixed(2),
  );
}
