import { builtinCases } from "../case/builtin.js";
import { InputError } from "../errors.js";
import { fetchSet } from "../io/published/fetch.js";
import { type DataSet, dataSets, findSet } from "../io/published/sets.js";
import { commandName, quotedPath } from "./common.js";

interface FetchFlags {
  readonly data?: string;
  readonly mirror?: string;
  readonly overwrite?: boolean;
}

const GITHUB = "https://raw.githubusercontent.com";

const filesIn = (count: number): string => (count === 1 ? "1 file" : `${count} files`);

export function listSets(): void {
  const width = Math.max(...dataSets.map(({ name }) => name.length));
  for (const { name, title, files } of dataSets) {
    const megabytes = files.reduce((sum, { bytes }) => sum + bytes, 0) / 1e6;
    const size = `${filesIn(files.length)}, ${megabytes.toFixed(megabytes < 0.1 ? 2 : 1)} MB`;
    console.log(`${name.padEnd(width)}  ${title} (${size}${files.every(isOnGitHub) ? "" : "; not downloaded"})`);
  }
  console.error(`Download one, or all, with: ${commandName()} data fetch SET`);
}

const isOnGitHub = ({ origin }: DataSet["files"][number]): boolean => "repository" in origin;

export async function fetchSets(names: readonly string[], flags: FetchFlags): Promise<void> {
  const downloadable = dataSets.filter(({ files }) => files.every(isOnGitHub));
  const sets = new Set(names.flatMap((name) => (name === "all" ? downloadable : [findSet(name)])));
  const folder = flags.data || process.env.STRANDLINE_DATA || "data";
  const mirror = flags.mirror ?? (process.env.STRANDLINE_MIRROR || GITHUB);
  if (!/^https?:\/\//i.test(mirror) || !URL.canParse(mirror)) {
    const setting = flags.mirror === undefined ? "STRANDLINE_MIRROR" : "--mirror";
    throw new InputError(`${setting} must be an http or https address, but is "${mirror}"`);
  }

  for (const set of sets) {
    console.error(`${set.name}: ${set.title}`);
    const onFile = (name: string): void => console.error(`  fetched ${name}`);
    const { kept } = await fetchSet(set, { folder, mirror, overwrite: flags.overwrite, onFile });
    if (kept > 0) console.error(`  kept ${filesIn(kept)} with the right hash`);
    const sources = set.files.map(({ origin }) =>
      "repository" in origin ? `github.com/${origin.repository}` : `Debian's ${origin.debian}`,
    );
    console.error(`  Credit: ${set.credit}\n  Sources, with their terms: ${[...new Set(sources)].join(", ")}`);
  }
  const left = names.includes("all") ? dataSets.filter((set) => !sets.has(set)) : [];
  for (const { name } of left) console.error(`${name} is not on GitHub; "data fetch ${name}" says how to get it.`);
  console.error(adviceOn(folder, [...sets]));
}

function adviceOn(folder: string, sets: readonly DataSet[]): string {
  const user = builtinCases.find(({ text }) => sets.some(({ name }) => text.includes(`data: ${name}/`)));
  const isKnown = folder === process.env.STRANDLINE_DATA;
  const where = isKnown ? ", which STRANDLINE_DATA names" : ". Name that folder with --data, or in STRANDLINE_DATA";
  const example = user
    ? `${commandName()} run ${user.name}${isKnown ? "" : ` --data ${quotedPath(folder)}`}`
    : `a case reads a file there as { data: ${sets[0].files[0].name} }`;
  return `The data is in ${folder}${where}:\n  ${example}`;
}
