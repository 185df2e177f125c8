// `npm start` is `strandline run`. In a terminal it also shows the run; in a script it ends when the run does.
process.argv.splice(2, 0, "run", ...(process.stdin.isTTY && process.stderr.isTTY ? ["--view"] : []));
await import("../dist/cli/main.js");
