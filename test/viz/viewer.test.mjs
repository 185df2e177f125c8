import { expect } from "vitest";
import { COLOURS, countOf, drawn, inBrowser, openPage, pixelsOf, served } from "../support/browser.mjs";
import { bowl, FROM_ABOVE } from "./bowl.mjs";

inBrowser.each([
  ["fpm", {}],
  ["rbf-fd", { "nodes.layout": "scattered" }],
  ["pfem", {}],
  ["fpm", { "nodes.spacing": 0.2, adapt: true }],
])("%s %j: the water is drawn where it is, and moves as time is scrubbed", async (method, set) => {
  const page = await openPage(`${await served(await bowl({ method, ...set }))}#${FROM_ABOVE}&colour=depth&range=-1,1`);
  await drawn(page, `bowl: ${method},`);
  await expect.poll(() => countOf(page, COLOURS.runup)).toBeGreaterThan(150);
  const [east, ring] = [await pixelsOf(page, COLOURS.water), await pixelsOf(page, COLOURS.runup)];
  expect(await countOf(page, COLOURS.land)).toBeGreaterThan(east.count);
  // A disc of radius 1 at 0.5 east of the middle sweeps a circle of radius 1.5.
  const metre = (ring.right - ring.left) / 3;
  expect((east.right - east.left) / metre).toBeCloseTo(2, 0.7);
  expect((east.x - 0.5) / metre).toBeCloseTo(0.5, 1);

  await page.locator("#time").fill("3");
  await drawn(page, "t = 2.25 s");
  expect(((await pixelsOf(page, COLOURS.water)).x - 0.5) / metre).toBeCloseTo(-0.5, 1);
});
