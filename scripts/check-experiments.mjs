// Type-checks the scripts in experiments, less those that its tsconfig.json excludes. TypeScript checks an excluded
// script all the same once another imports it, so the errors in those are dropped here.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const cwd = fileURLToPath(new URL("../experiments/", import.meta.url));
const { exclude } = JSON.parse(readFileSync(`${cwd}tsconfig.json`, "utf8"));
const tsc = ["../node_modules/typescript/bin/tsc", "--pretty", "false"];
const { status, stdout, stderr } = spawnSync(process.execPath, tsc, { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });

// An error begins with its file's name, and goes on in indented lines.
const errors = stdout.split(/^(?=\S)/m).filter((error) => error.trim());
if (status !== 0 && (stderr || errors.length === 0)) throw new Error(`tsc failed: ${stderr}`);
const kept = errors.filter((error) => !exclude.some((name) => error.startsWith(`${name}(`)));
for (const error of kept) console.error(error.replace(/^(?=\S+\(\d+,\d+\))/, "experiments/").trimEnd());
process.exitCode = kept.length > 0 ? 1 : 0;
