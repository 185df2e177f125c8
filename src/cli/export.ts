import { InputError } from "../errors.js";
import { type ExportFormat, exportRun } from "../io/export/index.js";
import { readNumber } from "../io/text.js";
import { onInterrupt } from "./common.js";
import { counted } from "./report.js";

interface ExportFlags {
  readonly format: ExportFormat;
  readonly out?: string;
  readonly overwrite?: boolean;
  readonly resolution?: string;
}

/** A longer list of files is cut short. */
const MAX_LISTED = 8;

export async function exportFolder(folder: string, flags: ExportFlags): Promise<void> {
  const resolution = flags.resolution === undefined ? undefined : readNumber(flags.resolution);
  if (flags.resolution !== undefined && resolution === undefined)
    throw new InputError(`--resolution must be a number of metres, but is "${flags.resolution}"`);
  const { signal, release } = onInterrupt();
  try {
    const { files, notes } = await exportRun(folder, { ...flags, resolution, signal });
    const listed = files.length > MAX_LISTED ? [...files.slice(0, 3), `and ${counted(files.length - 3)} more`] : files;
    console.error(`Wrote ${listed.join("\n      ")}`);
    for (const note of notes) console.error(`note: ${note}`);
  } catch (error) {
    if (!signal.aborted) throw error;
    console.error("Stopped; nothing was written.");
  } finally {
    release();
  }
}
