// Pins anew the runs whose names match a pattern: node test/pinned/pin.mjs "^pfem on". The commit must say why.
import { readFileSync, writeFileSync } from "node:fs";
import { normsOf, RUNS, solvePinned } from "./runs.mjs";

const file = new URL("norms.json", import.meta.url);
const pinned = JSON.parse(readFileSync(file, "utf8"));
const pattern = new RegExp(process.argv[2] ?? "^$");
const lines = [];
for (const [name, run] of Object.entries(RUNS)) {
  const norms = pattern.test(name) || !pinned[name] ? normsOf(await solvePinned(run)) : pinned[name];
  const digits = (_, value) => (typeof value === "number" ? Number(value.toPrecision(10)) : value);
  lines.push(`  ${JSON.stringify(name)}: ${JSON.stringify(norms, digits)}`);
}
writeFileSync(file, `{\n${lines.join(",\n")}\n}\n`);
