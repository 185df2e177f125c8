// Times the benchmark cases, whole commands with set-up and output, beside a peer's or a baseline's command.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { BOWL_SPACINGS, scoreMonai } from "./scores.mjs";
import { startTable } from "./table.mjs";

const BOWL = ["--set", `nodes.spacing=${BOWL_SPACINGS[40000]}`, "--set", "output.every=null"];
const CASES = { "planar-bowl": BOWL, "radial-bowl": BOWL, monai: [] };

const program = new Command("npm run bench --")
  .option(
    "--peer <case=command>",
    "a peer's shell command for one case; may be repeated",
    (one, all) => [...all, one],
    [],
  )
  .option("--baseline <command>", "a shell command whose least of three CPU times is the unit Y")
  .option("--cases <names>", "which cases", Object.keys(CASES).join(","))
  .option("--repeat <n>", "take the least of so many runs", "1")
  .option("--data <dir>", "the folder of published data", process.env.STRANDLINE_DATA)
  .parse();
const options = program.opts();
const names = options.cases.split(",");
const peers = new Map(options.peer.map((text) => text.split(/=(.*)/s).slice(0, 2)));
for (const name of [...names, ...peers.keys()]) {
  if (!(name in CASES)) program.error(`there is no case "${name}"; choose from ${Object.keys(CASES).join(", ")}`);
}
if (!/^[1-9]\d*$/.test(options.repeat)) program.error("--repeat must be a whole number from 1");

function mustSucceed(what, result) {
  if (result.status !== 0) throw new Error(`${what} failed:\n${result.stderr}`);
  return result;
}

/** The CPU seconds of a shell command, from the second line of the shell's `times`. */
function timeCommand(command) {
  const script = `(${command}) >/dev/null || exit; times`;
  const { stdout } = mustSucceed(command, spawnSync("sh", ["-c", script], { encoding: "utf8" }));
  const spent = [...stdout.split("\n")[1].matchAll(/(\d+)m([\d.]+)s/g)];
  return spent.reduce((sum, [, minutes, seconds]) => sum + 60 * minutes + Number(seconds), 0);
}

function timeRun(name, threads, out) {
  const main = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
  const words = ["--import", new URL("report-usage.mjs", import.meta.url).href, main, "run", name, ...CASES[name]];
  words.push("--threads", threads, "--out", out, "--overwrite", ...(options.data ? ["--data", options.data] : []));
  const began = performance.now();
  const { output } = mustSucceed(
    name,
    spawnSync(process.execPath, words, { stdio: ["ignore", "pipe", "pipe", "pipe"] }),
  );
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3]);
  return { wall: (performance.now() - began) / 1000, cpu: (userCPUTime + systemCPUTime) / 1e6, bytes: 1024 * maxRSS };
}

function describeAccuracy(summary, out) {
  if (summary.errors) return `error ${summary.errors.depth.relativeL1.toExponential(2)}`;
  const { gauges, runup } = scoreMonai(out, options.data);
  return `gauges ${gauges.map(({ error }) => (100 * error).toFixed(1)).join(" / ")} %, run-up ${runup.toFixed(3)} m`;
}

const unit = options.baseline && Math.min(...[1, 2, 3].map(() => timeCommand(options.baseline)));
console.log(
  `${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.version}${unit ? `, Y = ${unit.toFixed(2)} s` : ""}`,
);
if (!unit && peers.size === 0) console.log("Seconds alone do not compare between machines: give --peer or --baseline.");
if (!options.data && names.includes("monai")) console.log("monai is left out: it needs --data.");

const addRow = startTable(
  "case",
  "nodes",
  "accuracy",
  "CPU, 1 thread",
  "in Y",
  "peer's CPU",
  "ours / peer's",
  "2 threads",
  "peak memory",
);
const out = mkdtempSync(join(tmpdir(), "strandline-bench-"));
try {
  for (const name of names.filter((wanted) => wanted !== "monai" || options.data)) {
    const rounds = Array.from({ length: Number(options.repeat) }, () => ({
      one: timeRun(name, 1, out),
      two: timeRun(name, 2, out),
      peer: peers.has(name) ? timeCommand(peers.get(name)) : 0,
    }));
    const least = (measure) => Math.min(...rounds.map(measure));
    const [cpu, peer] = [least(({ one }) => one.cpu), least((round) => round.peer)];
    const summary = JSON.parse(readFileSync(join(out, "summary.json"), "utf8"));
    addRow(
      name,
      summary.nodes.toLocaleString("en-US"),
      describeAccuracy(summary, out),
      `${cpu.toFixed(1)} s`,
      unit ? (cpu / unit).toFixed(2) : "–",
      peer ? `${peer.toFixed(1)} s` : "–",
      peer ? (cpu / peer).toFixed(2) : "–",
      `${(least(({ one }) => one.wall) / least(({ two }) => two.wall)).toFixed(2)} times faster`,
      `${Math.round(Math.max(...rounds.flatMap(({ one, two }) => [one.bytes, two.bytes])) / 1e6)} MB`,
    );
  }
} finally {
  rmSync(out, { recursive: true, force: true });
}
