import { expect } from "vitest";
import { COLOURS, countOf, drawn, hosted, inBrowser, openPage, served } from "../support/browser.mjs";
import { scratch, solveBuiltin, strandline } from "../support/index.mjs";

async function staticSite() {
  const site = scratch();
  expect(strandline(site, "view", "--static", ".").status).toBe(0);
  return hosted(site);
}

inBrowser.each([
  ["with threads", served],
  ["on a plain host", staticSite],
])("the playground gets Node's answer from a worker, %s", async (_, serve) => {
  let workers = 0;
  const page = await openPage(`${await serve()}?case=radial-bowl`, {
    viewport: { width: 730, height: 460 },
    before: (blank) => blank.on("worker", () => workers++),
  });
  const { runup, steps } = await solveBuiltin("radial-bowl");
  await page.getByText(`Done in ${steps} steps, run-up ${Number(runup.max.toPrecision(4))} m`).waitFor();
  expect(await countOf(page, COLOURS.water)).toBeGreaterThan(300);
  const hasHelpers = serve === served && (await page.evaluate(() => navigator.hardwareConcurrency)) > 1;
  expect(workers > 1).toBe(hasHelpers);
});

inBrowser("a method, a spacing and an edited case are run, kept in the address, or refused by line", async () => {
  const page = await openPage(`${await served()}#case=dam-break`);
  await page.getByText("Done in").waitFor();
  await page.fill("#spacing", "20");
  await page.selectOption("#method", "rbf-fd");
  await drawn(page, "dam-break: rbf-fd, 101 nodes, t = 30 s");

  await page.click("summary");
  const text = await page.inputValue("#text");
  await page.fill("#text", text.replace("time:", "tiem:"));
  await page.click("#solve");
  expect(await page.locator("#problem:visible").textContent()).toMatch(/line \d+: tiem: unknown key/);
  await page.fill("#text", text.replace("end: 30", "end: 7"));
  await page.click("#solve");
  await drawn(page, "t = 7 s");
  await page.waitForURL(/time=7&.*end%3A%207/);
  await drawn(await openPage(page.url()), "rbf-fd, 101 nodes, t = 7 s");
});
