// Times whole commands, each in a process of its own.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export const MAIN = pathOf("../dist/cli/main.js");
export const MACHINE = `${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.version}`;

/** The folder of the last run. */
export const OUT = mkdtempSync(join(tmpdir(), "strandline-timing-"));
process.on("exit", () => rmSync(OUT, { recursive: true, force: true }));

export const lastSummary = () => JSON.parse(readFileSync(join(OUT, "summary.json"), "utf8"));
export const setting = (set) => Object.entries(set).flatMap(([key, value]) => ["--set", `${key}=${value}`]);

export function mustSucceed(what, result) {
  if (result.status !== 0) throw new Error(`${what} failed:\n${result.error ?? result.stderr}`);
  return result;
}

/** The CPU seconds of a shell command, from the second line of the shell's `times`. */
export function timeCommand(command) {
  const script = `(${command}) >/dev/null || exit; times`;
  const { stdout } = mustSucceed(command, spawnSync("sh", ["-c", script], { encoding: "utf8" }));
  const spent = [...stdout.split("\n")[1].matchAll(/(\d+)m([\d.]+)s/g)];
  return spent.reduce((sum, [, minutes, seconds]) => sum + 60 * minutes + Number(seconds), 0);
}

/**
 * `main` is the command of another build.
 * @param {string[]} words a case and its flags
 */
export function timeRun([name, ...flags], threads = 1, { main = MAIN, nodeFlags = /** @type {string[]} */ ([]) } = {}) {
  const words = [
    ...nodeFlags,
    "--import",
    new URL("report-usage.mjs", import.meta.url).href,
    main,
    "run",
    name,
    ...flags,
  ];
  words.push("--threads", threads, "--out", OUT, "--overwrite");
  const began = performance.now();
  const { output } = mustSucceed(
    name,
    spawnSync(process.execPath, words, { stdio: ["ignore", "pipe", "pipe", "pipe"] }),
  );
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3]);
  const wall = (performance.now() - began) / 1000;
  return { wall, cpu: (userCPUTime + systemCPUTime) / 1e6, bytes: 1024 * maxRSS, summary: lastSummary() };
}
