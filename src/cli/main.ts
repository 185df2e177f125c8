#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { InputError, RunError } from "../errors.js";
import { loadPlugin } from "../io/load-plugin.js";
import { VERSION } from "../version.generated.js";
import { initCase, listCases } from "./cases.js";
import { check } from "./check.js";
import { DEFAULT_CASE, ExitStatus } from "./common.js";
import { run } from "./run.js";
import { compare, converge, sweep } from "./study.js";
import { view } from "./view.js";

const CASE_HELP = "a YAML or JSON file, or the name of a built-in case";

const repeated = (one: string, all: string[] = []): string[] => [...all, one];

function withCaseOptions(command: Command): Command {
  return command
    .option("--method <name>", "the method, as NAME or NAME:PRESET")
    .option("--set <key=value>", "override a key of the case; may be repeated", repeated)
    .option("--data <dir>", "the folder of published data (default: $STRANDLINE_DATA)")
    .option("--plugin <file>", "run this ES module, for its methods and kernels; may be repeated", repeated)
    .hook("preAction", async (own) => {
      for (const file of own.opts().plugin ?? []) await loadPlugin(file);
    });
}

function withStudyOptions(name: string, description: string): Command {
  return withCaseOptions(program.command(name))
    .description(description)
    .argument("<case>", CASE_HELP)
    .option("--out <dir>", "the study's folder; runs that are finished there are not repeated (default: under runs/)")
    .option("--overwrite", "replace finished runs of another case in --out")
    .option("--reference <what>", "exact, measured, finer or a run folder (default: the first that the case has)")
    .option("--jobs <n>", "runs at a time (default: the cores)")
    .option("--mpi", "under mpirun, hand the runs out to the ranks")
    .option("--time-limit <seconds>", "stop any run that takes longer");
}

const program = new Command("strandline")
  .description("Shallow-water waves and their run-up on a cloud of nodes.")
  .version(VERSION)
  .exitOverride()
  .addHelpText("after", "\nStart with: strandline run --view\nExit status: 0 done, 2 bad input, 3 the run failed.");

withCaseOptions(program.command("run"))
  .description("run a case and write a run folder")
  .argument("[case]", CASE_HELP, DEFAULT_CASE)
  .option("--out <dir>", "the run folder (default: a new one under runs/)")
  .option("--overwrite", "replace a run that is already in --out")
  .option("--resume", "go on with the run in --out, or the newest of this case, from its checkpoint")
  .option("--threads <n>", "how many threads (default: by the cores and the cloud); the result is the same")
  .option("--mpi", "under mpirun, split the cloud between the ranks")
  .option("--view", "show the run in a browser as it goes, and go on serving it")
  .action(run);
program
  .command("view")
  .description("show runs in a browser, side by side; with none, a playground that solves in the page")
  .argument("[run...]", "run folders, finished or under way")
  .option("--port <n>", "the port on this machine (default: 8642, or any that is free)")
  .option("--static <dir>", "write a site for any web host, and end")
  .option("--no-open", "do not start a browser")
  .action(view);
program
  .command("export")
  .description("write a run for ParaView, QGIS and other programs")
  .argument("<run>", "a run folder, finished or not")
  .requiredOption("--format <name>", "vtu, netcdf, geotiff, geojson or csv")
  .option("--out <path>", "a folder, or a .pvd, .nc, .tif, .geojson or .csv file (default: export/ in the run folder)")
  .option("--overwrite", "replace files of the same names")
  .option("--resolution <metres>", "the side of a GeoTIFF's pixels (default: by the nodes' spacing)")
  .action(async (folder, flags) => (await import("./export.js")).exportFolder(folder, flags));
withStudyOptions("compare", "run a case with several methods, and report their shoreline errors and cost")
  .option("--methods <a,b,c>", "methods, or the case's variants (default: all)")
  .action(compare);
withStudyOptions("converge", "run a case at several spacings, and report errors and observed orders")
  .requiredOption("--spacings <a,b,c>", "in metres")
  .option("--methods <a,b,c>", "the methods, or all (default: the case's)")
  .action(converge);
withStudyOptions("sweep", "run every combination of some values of keys, and make one table")
  .requiredOption("--vary <key=a,b,c...>", "a key of the case with its values; may be repeated")
  .action(sweep);
withCaseOptions(program.command("check"))
  .description("read a case and its files, lay its nodes, and say what a run would take")
  .argument("<case>", CASE_HELP)
  .action(check);
withCaseOptions(program.command("spectrum"))
  .description("plot the eigenvalues of rbf-fd, linearised about the case's initial water")
  .argument("<case>", CASE_HELP)
  .option("--out <dir>", "the folder to write (default: a new one under runs/)")
  .option("--overwrite", "replace a spectrum that is already in --out")
  // Its plotting library takes as long to load as all the rest.
  .action(async (name, flags) => (await import("./spectrum.js")).spectrum(name, flags));
program.command("cases").description("list the built-in cases").action(listCases);
program
  .command("init")
  .description("write NAME.yaml to edit: a copy of that built-in case, or else a starter")
  .argument("<name>")
  .action(initCase);
const data = program.command("data").description("list or download the published data of the built-in cases");
data
  .command("list", { isDefault: true })
  .description("list the sets")
  .action(async () => (await import("./data.js")).listSets());
data
  .command("fetch")
  .description("download sets from their public repositories, check them, and print their credit")
  .argument("<set...>", "a set's name, or all")
  .option("--data <dir>", "the folder to fill (default: $STRANDLINE_DATA, or else data)")
  .option("--mirror <url>", "in place of https://raw.githubusercontent.com (default: $STRANDLINE_MIRROR)")
  .option("--overwrite", "replace files that differ from the published ones")
  .action(async (names, flags) => (await import("./data.js")).fetchSets(names, flags));

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : ExitStatus.BadInput;
  else {
    const isExpected = error instanceof InputError || error instanceof RunError;
    console.error("error:", isExpected ? error.message : error);
    process.exitCode = error instanceof InputError ? ExitStatus.BadInput : ExitStatus.Failed;
  }
}
