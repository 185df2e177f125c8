import { join } from "node:path";
import { expect } from "vitest";
import { loadCase, runCase } from "../../dist/index.js";
import { COLOURS, countOf, drawn, hosted, inBrowser, openPage, served } from "../support/browser.mjs";
import { scratch, strandline } from "../support/index.mjs";

const viewport = { width: 730, height: 460 };

/** Stops after so many frames, which spares the writing of final.csv. */
async function framesOfBowl(spacing, frames) {
  const [out, stop] = [join(scratch(), "bowl"), new AbortController()];
  const description = await loadCase("planar-bowl", { set: { "nodes.spacing": spacing, "output.every": 0.001 } });
  const onFrame = ({ time }) => Math.round(1000 * time) + 1 === frames && stop.abort();
  return { out, ...(await runCase(description, { out, onFrame, signal: stop.signal })) };
}

inBrowser("95,000 nodes show after under 10 MB, and 100 frames play in bounded memory", async () => {
  const { out, nodes } = await framesOfBowl(0.0139, 100);
  expect(nodes).toBeGreaterThan(95_000);
  const site = scratch();
  strandline(site, "view", out, "--static", ".");
  const noteFirstPicture = () =>
    new MutationObserver((changes) => {
      if (!changes.some(({ target }) => target.id === "picture")) return;
      window.loaded ??= performance.getEntries().reduce((sum, { encodedBodySize = 0 }) => sum + encodedBodySize, 0);
    }).observe(document, { subtree: true, attributeFilter: ["aria-label"], attributes: true });
  const frames = new Set();
  const before = async (blank) => {
    blank.on("request", (request) => request.url().includes("frame-") && frames.add(request.url()));
    await blank.addInitScript(noteFirstPicture);
  };
  const page = await openPage(await hosted(site), { viewport, before });
  await page.locator("#plots figure").waitFor();
  await drawn(page, "t = 0 s");
  const loaded = await page.evaluate(() => window.loaded);
  expect([loaded > 6e6, loaded < 10e6, frames.size]).toEqual([true, true, 1]);
  expect(await countOf(page, COLOURS.water)).toBeGreaterThan(1000);

  const session = await page.context().newCDPSession(page);
  const memoryAfter = async (first, last) => {
    for (let frame = first; frame <= last; frame++) {
      // Without a GPU a picture takes a second, so most frames are loaded behind a hidden canvas.
      await page.$eval("#picture", (canvas, hidden) => Object.assign(canvas, { hidden }) && null, frame % 12 > 0);
      await page.keyboard.press("ArrowRight");
      await drawn(page, `t = ${frame / 1000} s`);
    }
    await session.send("HeapProfiler.collectGarbage");
    const { usedSize, backingStorageSize } = await session.send("Runtime.getHeapUsage");
    return usedSize + backingStorageSize;
  };
  // The later frames hold 75 MB.
  const [half, whole] = [await memoryAfter(1, 50), await memoryAfter(51, 99)];
  expect([frames.size, whole - half < 5e6, whole < 150e6]).toEqual([100, true, true]);
});

inBrowser("a frame of a million nodes opens", async () => {
  const { out, nodes } = await framesOfBowl(0.0043, 1);
  expect(nodes).toBeGreaterThan(1e6);
  const page = await openPage(await served(out), { viewport });
  await drawn(page, `${nodes.toLocaleString("en-US")} nodes`);
  expect(await countOf(page, COLOURS.water)).toBeGreaterThan(1000);
});
