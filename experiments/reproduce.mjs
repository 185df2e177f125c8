// Measures the tables of docs/validation.md, and writes each between its two marks there.
//
//   npm run reproduce -- [--jobs N] [--page FILE] [GROUP | GROUP/TABLE]...
//
// Status 1: a figure that we are held to was missed, or a table could not be measured.
import { execFile } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs, promisify } from "node:util";
import { MISSED } from "./table.mjs";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    jobs: { type: "string", default: `${availableParallelism()}` },
    page: { type: "string", default: here("../docs/validation.md") },
    print: { type: "boolean" },
  },
});

const tables = new Map();
for (const file of readdirSync(here("validation"))) {
  for (const [name, measure] of Object.entries((await import(`./validation/${file}`)).TABLES))
    tables.set(`${file.replace(".mjs", "")}/${name}`, measure);
}

const chosen = (positionals.length > 0 ? positionals : [...tables.keys()]).flatMap((asked) => {
  const found = [...tables.keys()].filter((name) => name === asked || name.startsWith(`${asked}/`));
  if (found.length > 0) return found;
  console.error(`There is no table "${asked}". Choose from:\n  ${[...tables.keys()].join("\n  ")}`);
  return process.exit(2);
});

function writeTable(name, table) {
  const page = readFileSync(flags.page, "utf8");
  const opening = `<!-- ${name} -->`;
  const start = page.indexOf(opening);
  if (start < 0) throw new Error(`${flags.page} has no ${opening}`);
  const end = page.indexOf("<!-- end -->", start);
  writeFileSync(flags.page, `${page.slice(0, start)}${opening}\n\n${table}\n${page.slice(end)}`);
}

/** Each table has a process of its own, on one thread. */
async function reproduce(name) {
  try {
    const { stdout } = await promisify(execFile)(process.execPath, [here("reproduce.mjs"), "--print", name]);
    writeTable(name, stdout);
    console.log(`\n${name}\n${stdout}`);
    return stdout.includes(MISSED) ? [`${name}: a figure was missed`] : [];
  } catch (error) {
    return [`${name} was not measured, and stands as it was: ${error.stderr?.trim() || error.message}`];
  }
}

if (flags.print) {
  for (const name of chosen) {
    await tables
      .get(name)()
      .catch((error) => {
        console.error(error.message);
        process.exit(1);
      });
  }
} else {
  const waiting = chosen.values();
  const faults = [];
  const work = async () => {
    for (const name of waiting) faults.push(...(await reproduce(name)));
  };
  await Promise.all(Array.from({ length: Number(flags.jobs) }, work));
  console.log(faults.join("\n") || "Every figure that was measured is met.");
  process.exitCode = faults.length > 0 ? 1 : 0;
}
