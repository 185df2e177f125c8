/** Opens the runs that the site lists, or the playground if it lists none. */
import { Downloads } from "./data/downloads.js";
import { FolderRun, type RunEntry } from "./data/folder-run.js";
import { readState } from "./state.js";
import { showLoading, showProblem } from "./ui/notices.js";
import { Viewer } from "./viewer.js";

const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);

async function open(): Promise<void> {
  const state = readState(location);
  const downloads = new Downloads((received, awaited) =>
    showLoading(
      awaited > 0 ? `Loading ${megabytes(received)} of ${megabytes(awaited)} MB` : undefined,
      received / (awaited || 1),
    ),
  );
  const index = await downloads.fetch("runs.json").catch(({ message }: Error) => {
    throw new Error(`runs.json: ${message}`);
  });
  const site: { live: boolean; runs: RunEntry[] } = JSON.parse(new TextDecoder().decode(index));
  // An address that is pasted over this one differs only after the #, which loads nothing by itself.
  addEventListener("hashchange", () => location.reload());
  if (site.runs.length === 0) return (await import("./ui/playground.js")).openPlayground(state);
  const runs = await Promise.all(site.runs.map((entry) => FolderRun.open(entry, downloads, site.live)));
  await new Viewer(runs, state).start();
}

open().catch((error: Error) => {
  showLoading(undefined);
  showProblem(error.message);
});
