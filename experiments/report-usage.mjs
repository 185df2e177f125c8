// Loaded into a timed run with --import: hands the process's CPU time and peak memory to the benchmark.
import { writeSync } from "node:fs";

process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));
