// Times the benchmark cases, whole commands with set-up and output, beside a peer's or a baseline's command.
import { Command } from "commander";
import { BOWL_SPACINGS, scoreMonai, UNIFORM_MONAI } from "./scores.mjs";
import { counted, startTable } from "./table.mjs";
import { MACHINE, OUT, setting, timeCommand, timeRun } from "./timing.mjs";

const bowlWith = (spacing) => setting({ "nodes.spacing": spacing, "output.every": null });
const BOWL = bowlWith(BOWL_SPACINGS[40000]);
const CASES = {
  "planar-bowl": ["planar-bowl", ...BOWL],
  "radial-bowl": ["radial-bowl", ...BOWL],
  monai: ["monai", ...setting(UNIFORM_MONAI)],
  "monai-adaptive": ["monai-adaptive"],
  "monai-graded": ["monai"],
};

/** Basilisk's errors with 40,000 cells. */
const PEER_ERRORS = { "planar-bowl": 6.0e-3, "radial-bowl": 7.2e-3 };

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

const isMonai = (name) => name.startsWith("monai");
const repeated = (measure) => Array.from({ length: Number(options.repeat) }, measure);
const peerTimes = new Map();

/** The other clouds of Monai Valley stand beside the same peer's run. */
function peerTime(name) {
  const key = isMonai(name) && !peers.has(name) ? "monai" : name;
  if (peers.has(key) && !peerTimes.has(key))
    peerTimes.set(key, Math.min(...repeated(() => timeCommand(peers.get(key)))));
  return peerTimes.get(key);
}

function describeAccuracy({ errors }) {
  if (errors) return `error ${errors.depth.relativeL1.toExponential(2)}`;
  const { gauges, runup } = scoreMonai(OUT, options.data);
  return `gauges ${gauges.map(({ error }) => (100 * error).toFixed(1)).join(" / ")} %, run-up ${runup.toFixed(3)} m`;
}

const unit = options.baseline && Math.min(...[1, 2, 3].map(() => timeCommand(options.baseline)));
console.log(`${MACHINE}${unit ? `, Y = ${unit.toFixed(2)} s` : ""}`);
if (!unit && peers.size === 0) console.log("Seconds alone do not compare between machines: give --peer or --baseline.");
if (!options.data && names.some(isMonai)) console.log("Monai Valley is left out: it needs --data.");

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
for (const name of names.filter((wanted) => !isMonai(wanted) || options.data)) {
  const words = [...CASES[name], ...(options.data ? ["--data", options.data] : [])];
  const rounds = repeated(() => ({ one: timeRun(words, 1), two: timeRun(words, 2) }));
  const least = (measure) => Math.min(...rounds.map(measure));
  const [cpu, peer, { summary }] = [least(({ one }) => one.cpu), peerTime(name), rounds[0].one];
  addRow(
    name,
    counted(summary.nodes),
    describeAccuracy(summary),
    `${cpu.toFixed(1)} s`,
    unit ? (cpu / unit).toFixed(2) : "–",
    peer ? `${peer.toFixed(1)} s` : "–",
    peer ? (cpu / peer).toFixed(2) : "–",
    `${(least(({ one }) => one.wall) / least(({ two }) => two.wall)).toFixed(2)} times faster`,
    `${Math.round(Math.max(...rounds.flatMap(({ one, two }) => [one.bytes, two.bytes])) / 1e6)} MB`,
  );
}

/** The spacing shrinks by a tenth at a time until the error is the peer's. */
function coarsestToReach(name, method) {
  for (let spacing = 0.35; spacing > 0.01; spacing *= 0.9) {
    const words = [name, ...bowlWith(spacing), "--method", method];
    if (timeRun(words).summary.errors.depth.relativeL1 <= PEER_ERRORS[name]) return words;
  }
  throw new Error(`${method} does not reach the peer's error on ${name}`);
}

const bowls = names.filter((name) => name in PEER_ERRORS);
if (bowls.length > 0) {
  console.log();
  const addRace = startTable("case", "method", "nodes", "accuracy", "solve time", "ours / peer's");
  for (const [name, method] of bowls.flatMap((name) => ["fpm", "rbf-fd", "pfem"].map((method) => [name, method]))) {
    const words = coarsestToReach(name, method);
    const summaries = repeated(() => timeRun(words).summary);
    const [seconds, peer] = [Math.min(...summaries.map(({ seconds }) => seconds.solve)), peerTime(name)];
    const ratio = peer ? (seconds / peer).toPrecision(2) : "–";
    addRace(
      name,
      method,
      counted(summaries[0].nodes),
      describeAccuracy(summaries[0]),
      `${seconds.toFixed(3)} s`,
      ratio,
    );
  }
}
