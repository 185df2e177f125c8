/** The viewer's site: its own files, the list of its runs, and each run's files under `runs/INDEX/`. */
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../errors.js";
import { filesOfRun, summaryIn } from "./folder-lock.js";
import { isRunFile } from "./format.js";
import { openRun } from "./open-run.js";
import { isSystemError, reasonOf } from "./text.js";

const VIEWER = fileURLToPath(new URL("../viewer", import.meta.url));

export const SITE_INDEX = "runs.json";

/** The viewer has no use for these, and they are a run's largest files. */
const NOT_SHOWN = ["checkpoint.bin", "final.csv", "shoreline.csv", "velocities.csv"];

/** Such as a study, or `runs` itself. */
function refuseParent(folder: string): void {
  if (summaryIn(folder) || !existsSync(folder) || !statSync(folder).isDirectory()) return;
  const runs = readdirSync(folder)
    .map((name) => join(folder, name))
    .filter((path) => summaryIn(path));
  const what = existsSync(join(folder, "report.html")) ? "is a study" : "is a folder of runs";
  if (runs.length > 0) throw new InputError(`${folder} ${what}; name some of its runs: ${runs.slice(0, 6).join(" ")}`);
}

export class Site {
  private readonly viewerFiles = readdirSync(VIEWER).filter((name) => name !== SITE_INDEX);

  private constructor(private readonly folders: readonly string[]) {}

  /** Refuses a folder that is no run, before a browser has to. */
  static async of(folders: readonly string[]): Promise<Site> {
    for (const folder of folders) refuseParent(folder);
    const dimensions = await Promise.all(folders.map(async (folder) => (await openRun(folder)).dimension));
    const other = dimensions.findIndex((dimension) => dimension !== dimensions[0]);
    if (other < 0) return new Site(folders);
    throw new InputError(
      `${folders[0]} is ${dimensions[0]}D and ${folders[other]} is ${dimensions[other]}D; view them one at a time`,
    );
  }

  /** A `live` site's runs may still grow. */
  index(live: boolean): string {
    const paths = this.folders.map((folder) => resolve(folder));
    const nameOf = (path: string): string =>
      paths.some((other) => other !== path && basename(other) === basename(path))
        ? `${basename(dirname(path))}/${basename(path)}`
        : basename(path);
    const runs = paths.map((path, k) => ({ name: nameOf(path), path: `runs/${k}/` }));
    return JSON.stringify({ generator: "strandline", live, runs });
  }

  /** The file that stands at a path of the site, if there is one. A link that leads out of a run is not followed. */
  fileAt(path: string): string | undefined {
    if (this.viewerFiles.includes(path)) return join(VIEWER, path);
    const [, index, name] = path.match(/^runs\/(\d+)\/(.+)$/) ?? [];
    const folder = this.folders[Number(index)];
    if (folder === undefined || !isRunFile(name) || NOT_SHOWN.includes(name)) return undefined;
    try {
      const file = realpathSync(join(folder, name));
      return file.startsWith(realpathSync(folder) + sep) ? file : undefined;
    } catch {
      return undefined;
    }
  }

  /** Writes the site into a new or empty folder, or over one that was written like this. */
  write(out: string): void {
    try {
      this.clear(out);
      const paths = this.folders.flatMap((folder, k) => filesOfRun(folder).map((name) => `runs/${k}/${name}`));
      mkdirSync(out, { recursive: true });
      writeFileSync(join(out, SITE_INDEX), this.index(false));
      for (const path of [...this.viewerFiles, ...paths]) {
        const file = this.fileAt(path);
        if (!file) continue;
        mkdirSync(dirname(join(out, path)), { recursive: true });
        copyFileSync(file, join(out, path));
      }
    } catch (error) {
      throw isSystemError(error) ? new InputError(`${out}: the site cannot be written: ${reasonOf(error)}`) : error;
    }
  }

  private clear(out: string): void {
    if (!existsSync(out) || readdirSync(out).every((name) => name.startsWith("."))) return;
    const before = existsSync(join(out, SITE_INDEX)) ? readFileSync(join(out, SITE_INDEX), "utf8") : "";
    if (!before.startsWith('{"generator":"strandline"'))
      throw new InputError(`${out} holds other files; give --static a new or empty folder`);
    const copies = (before.match(/(?<="path":")runs\/\d+/g) ?? []).map((path) => join(out, path)).filter(existsSync);
    const inside = this.folders.find((folder) => copies.some((copy) => relative(copy, folder) === ""));
    if (inside)
      throw new InputError(`${inside} is a part of the site that would be replaced; give --static another folder`);
    for (const copy of copies) for (const name of filesOfRun(copy)) rmSync(join(copy, name));
  }
}
