import { cpSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ALL_FORMATS, BufferSource, Input } from "mediabunny";
import { expect } from "vitest";
import { loadCase, openRun, parseCase, runCase } from "../../dist/index.js";
import { COLOURS, countOf, drawn, hosted, inBrowser, openPage, pixelsOf, served } from "../support/browser.mjs";
import { ROOT, scratch, strandline } from "../support/index.mjs";
import { bowl, FROM_ABOVE } from "./bowl.mjs";

const tableOf = (page, id) =>
  page.$$eval(`#${id} tr:has(td)`, (rows) =>
    rows.map(({ cells }) => [...cells].map((cell) => cell.textContent.replace("−", "-"))),
  );

inBrowser("each layer and each colouring changes the picture, and the legend has its unit", async () => {
  const fields = { "output.fields": ["curvature", "entropy"], "output.gauges.middle": [2, 2] };
  const page = await openPage(
    `${await served(await bowl({ method: "pfem" }, "moving"), await bowl(fields))}#time=0.75`,
  );
  await page.locator("#plots figure").nth(1).waitFor();
  const pictures = new Set();
  const expectNewPicture = async () => {
    const picture = () => page.$eval("#picture", (canvas) => canvas.toDataURL());
    await expect.poll(async () => pictures.has(await picture())).toBe(false);
    pictures.add(await picture());
  };
  await expectNewPicture();
  const legends = {
    depth: "depth, m",
    speed: "speed, m/s",
    froude: "Froude number from 0 to 2",
    spacing: "spacing, m",
    error: "depth error, m",
    entropy: "m³/s³",
  };
  for (const [colour, legend] of Object.entries(legends)) {
    await page.selectOption("#colour", colour);
    await drawn(page, legend);
    await expectNewPicture();
  }
  for (const layer of ["shoreline", "runup", "gauges", "arrows", "mesh", "nodes", "water", "boundary"]) {
    await page.click(`#layers [value=${layer}]`);
    await expectNewPicture();
  }
  // Only the run of particles, in the first panel, has an alpha boundary.
  const boundary = await pixelsOf(page, COLOURS.boundary);
  expect([boundary.count > 100, boundary.right < 0.5 || boundary.bottom < 0.5]).toEqual([true, true]);
});

inBrowser("a click shows the node's stored values and weights that differentiate", async () => {
  const out = await bowl({ method: "rbf-fd", "nodes.layout": "scattered" });
  const page = await openPage(`${await served(out)}#${FROM_ABOVE}&time=1.5`);
  await drawn(page, "t = 1.5 s");
  const { x, y, width, height } = await pixelsOf(page, COLOURS.water);
  await page.mouse.click(x * width, y * height);
  await page.locator("#weights").waitFor();
  const node = Number((await page.textContent("#inspector-title")).match(/\d+/));
  const frame = await (await openRun(out)).frame(2);
  const turned = 1.5 * Math.sqrt(0.2 * 9.81);
  expect(Math.hypot(frame.x[node] - 2 - Math.cos(turned) / 2, frame.y[node] - 2 - Math.sin(turned) / 2)).toBeLessThan(
    0.3,
  );
  expect(Object.fromEntries(await tableOf(page, "values"))["depth, m"]).toBe(
    `${Number(frame.depth[node].toPrecision(5))}`,
  );
  const rows = (await tableOf(page, "weights")).map((row) => row.map(Number));
  expect(rows).toHaveLength(13);
  expect(rows.reduce((sum, [other, byX]) => sum + byX * (frame.x[other] - frame.x[node]), 0)).toBeCloseTo(1, 3);
  expect(await countOf(page, COLOURS.picked)).toBeGreaterThan(100);
  await page.keyboard.press("Escape");
  await expect.poll(() => countOf(page, COLOURS.picked)).toBe(0);
});

inBrowser("two runs share time and camera side by side, or overlay their shorelines", async () => {
  const address = await served(await bowl({}, "fixed"), await bowl({ method: "pfem", "output.every": 0.5 }, "moving"));
  const page = await openPage(`${address}#layers=water,shoreline&time=2.3`, { viewport: { width: 1300, height: 600 } });
  await drawn(page, "t = 2.25 s. moving: pfem");
  await drawn(page, "t = 2 s");
  const panels = () => Promise.all(["x < 0.5", "x > 0.5"].map((side) => countOf(page, `${COLOURS.water} && ${side}`)));
  const before = await panels();
  expect(Math.min(...before)).toBeGreaterThan(1000);
  await page.mouse.move(200, 200);
  await page.mouse.down();
  await page.mouse.move(200, 300, { steps: 2 });
  await page.mouse.up();
  // From higher up both discs are rounder.
  await expect.poll(async () => (await panels()).map((count, k) => count > 1.3 * before[k])).toEqual([true, true]);

  const orange = "r > 220 && g > 145 && g < 175 && b < 40";
  expect(await countOf(page, orange)).toBe(0);
  await page.check("#overlay");
  await expect.poll(() => countOf(page, orange)).toBeGreaterThan(100);
  const overlaid = await pixelsOf(page, COLOURS.water);
  expect(overlaid.right - overlaid.left).toBeLessThan(0.4);
});

inBrowser("the keyboard plays and steps, a plot seeks, and the address brings the view back", async () => {
  const page = await openPage(await served(await bowl()));
  await page.locator("#plots .u-over").waitFor();
  for (const [key, time] of [
    ["ArrowRight", 0.75],
    ["End", 4.5],
    ["ArrowLeft", 3.75],
    ["Home", 0],
    [" ", 4.5],
  ]) {
    await page.keyboard.press(key);
    await drawn(page, `t = ${time} s`);
  }
  const plot = await page.locator("#plots .u-over").boundingBox();
  await page.mouse.click(plot.x + 0.7 * plot.width, plot.y + 20);
  await drawn(page, "t = 3 s");
  expect(((await page.locator(".now").boundingBox()).x - plot.x) / plot.width).toBeCloseTo(3 / 4.5, 2);
  await page.mouse.move(300, 200);
  await page.mouse.wheel(0, -300);
  await page.selectOption("#colour", "speed");
  await page.click("#layers [value=nodes]");
  await page.waitForURL(/nodes.*camera/);
  const picture = (of) => of.$eval("#picture", (canvas) => canvas.toDataURL());
  const again = await openPage(page.url());
  await expect.poll(async () => (await picture(again)) === (await picture(page)), { timeout: 20_000 }).toBe(true);
});

inBrowser("a line is a profile, with its records, and names stay text", async () => {
  const name = "<img src=x onerror=alert(1)>";
  const folder = scratch({ "record.txt": "0 10\n30 5\n", "profile.txt": "500 10\n1100 7\n1500 5\n" });
  const set = {
    "output.gauges": { [name]: 900 },
    measured: {
      credit: name,
      gauges: { [name]: { file: join(folder, "record.txt") } },
      profiles: [{ time: 30, file: join(folder, "profile.txt") }],
    },
  };
  await runCase(await loadCase("dam-break", { set }), { out: join(folder, "dam") });
  const page = await openPage(await served(join(folder, "dam")));
  await page.getByText(`gauge ${name}, m`).waitFor();
  expect(await page.textContent("#credit")).toBe(`Dashed lines are measured. ${name}`);
  expect(await page.locator("img").count()).toBe(0);
  const deep = "g > 225 && b > 200 && r < 245";
  const start = await countOf(page, `${deep} && g > b`);
  await page.keyboard.press("End");
  await drawn(page, "t = 30 s");
  expect(await countOf(page, `${deep} && g > b`)).toBeLessThan(0.85 * start);
});

inBrowser.each([
  ["a 10 cm tank", [0, 0, 0.1, 0.06], 0.01, 1e-3],
  ["an ocean at UTM coordinates", [5e5, 45e5, 9e5, 47.4e5], 4000, 1],
])("%s fills its first picture, and its wave can be seen", async (_, box, depth, height) => {
  const length = box[2] - box[0];
  const along = `(x - ${box[0]}) / ${length}`;
  const spec = {
    domain: { box },
    nodes: { spacing: length / 50 },
    bed: `${depth} * (1.3 * (${along})^3 - 1)`,
    initial: { surface: `${height} * exp(-(12 * (${along} - 0.3))^2)` },
    time: { end: (1e-3 * length) / Math.sqrt(depth) },
  };
  const out = scratch();
  await runCase(await parseCase(spec), { out });
  const address = `${await served(out)}#range=${-1e3 * depth},${1e3 * depth}`;
  for (const viewport of [
    { width: 1200, height: 700 },
    { width: 390, height: 800 },
  ]) {
    const page = await openPage(address, { viewport });
    await page.locator("#plots figure").waitFor();
    const { left, right, top, bottom } = await pixelsOf(page, "r + g + b < 700");
    expect([left > 0, right < 0.995, Math.max(right - left, bottom - top) > 0.7]).toEqual([true, true, true]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(viewport.width);
    // The colour scale is flat here, so only the light on a slope makes water this bright.
    expect(await countOf(page, "b > 188 && r < 60")).toBeGreaterThan(100);
  }
});

inBrowser("a run that is still being written is followed to its end, and to the run that replaces it", async () => {
  const out = join(scratch(), "live");
  let page;
  const onFrame = async ({ time }) => {
    if (time > 0) return;
    page = await openPage(await served(out));
    await page.getByText("Running, at 0 steps").waitFor();
  };
  await bowl({}, "unused", { out, onFrame });
  await page.getByText("Done in").waitFor();
  await drawn(page, "t = 4.5 s");
  await bowl({ method: "pfem" }, "unused", { out, overwrite: true });
  await drawn(page, "live: pfem");
});

inBrowser("a picture and a video are saved", async () => {
  const page = await openPage(await served(await bowl()));
  await page.locator("#plots figure").waitFor();
  const saved = async (button) => {
    const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
    return readFileSync(await download.path());
  };
  const picture = await saved("#save-picture");
  expect([picture.toString("latin1", 1, 4), picture.readUInt32BE(16), picture.length > 1e5]).toEqual([
    "PNG",
    2560,
    true,
  ]);
  const video = new Input({ source: new BufferSource(await saved("#save-video")), formats: ALL_FORMATS });
  const track = await video.getPrimaryVideoTrack();
  expect([track.displayWidth, (await track.computePacketStats()).packetCount]).toEqual([1920, 7]);
});

inBrowser("a static site of a format 1 run opens from a plain host", async () => {
  const site = scratch();
  expect(strandline(site, "view", join(ROOT, "test/fixtures/format-1/run"), "--static", ".").status).toBe(0);
  const page = await openPage(await hosted(site));
  await page.getByText("run-up, m").waitFor();
  await page.keyboard.press("End");
  await drawn(page, "t = 2 s");
  expect(await countOf(page, COLOURS.water)).toBeGreaterThan(5000);
});

inBrowser("a damaged run, or a browser without WebGL, gets a message", async () => {
  const [whole, out] = [await bowl(), join(scratch(), "bowl")];
  cpSync(whole, out, { recursive: true });
  const address = await served(out);
  const problemOf = (page) => page.locator("#problem:visible").textContent();
  truncateSync(join(out, "frames/frame-00001.bin"), 100);
  rmSync(join(out, "frames/frame-00002.bin"));
  const page = await openPage(`${address}#time=0.75`, { expectsErrors: true });
  expect(await problemOf(page)).toBe("bowl/frames/frame-00001.bin: the file is cut short");
  await page.keyboard.press("ArrowRight");
  await page.getByText("frame-00002.bin: there is no such file").waitFor();
  await page.keyboard.press("ArrowRight");
  await drawn(page, "t = 2.25 s");
  expect(await page.isVisible("#problem")).toBe(false);
  writeFileSync(join(out, "manifest.json"), "{");
  expect(await problemOf(await openPage(address))).toMatch("bowl/manifest.json is damaged");

  const withoutWebGl = () => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, options) {
      return kind === "2d" ? getContext.call(this, kind, options) : null;
    };
  };
  const plain = await openPage(await served(whole), { before: (blank) => blank.addInitScript(withoutWebGl) });
  expect(await problemOf(plain)).toMatch("no WebGL 2");
});
