import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compare, converge, methodNames, openRun, sweep } from "../../dist/index.js";
import { findMethod } from "../../dist/methods/registry.js";
import { inBrowser, openPage } from "../support/browser.mjs";
import { readJson, scratch, strandline } from "../support/index.mjs";
import { withBeach } from "./beach.mjs";

test("the list of methods is the registry's", () => {
  for (const [name, preset] of methodNames.map((whole) => whole.split(":")))
    expect([undefined, ...(findMethod(name).presets ?? [])]).toContain(preset);
});

test("without a solution the reference is a finer run, or one that is given", async () => {
  const folder = withBeach();
  const [source, out] = ["beach.yaml", "out"].map((name) => join(folder, name));
  const { rows, reference } = await converge(source, { spacings: [1, 0.5], out });
  expect([reference, (await openRun(join(out, "reference"))).summary.nodes]).toEqual([
    "fpm at a spacing of 0.25 m",
    161,
  ]);
  expect(rows[1].values.depthOrder).toBeGreaterThan(1.5);
  const itself = await compare(source, {
    methods: ["fpm"],
    reference: join(out, "fpm-0.5"),
    out: join(folder, "again"),
  });
  expect(itself.rows[0].values).toMatchObject({ shorelineHausdorff: 0, runupError: 0, depthMax: expect.closeTo(0, 6) });
  const against = (set) =>
    compare(source, { methods: ["fpm"], set, reference: join(out, "reference"), out: scratch() });
  await expect(against({ "domain.interval": [0, 39] })).rejects.toThrow("another domain");
  await expect(against({ "time.end": 10 })).rejects.toThrow("ends at 20 s");
  expect((await against({ "output.every": 7.3 })).rows[0].note).toMatch("only 1 of its frames");
});

test.each([
  [["compare", "--methods", "fpm,rbf"], 'no method "rbf"'],
  [["compare", "--reference", "exact"], "no exact solution"],
  [["converge", "--spacings", "1,x"], '"x" is not a number'],
  [["converge", "--spacings", "1,1"], "there twice"],
  [["sweep", "--vary", "nodes.spasing=1,2"], "nodes.spasing: unknown key"],
  [["sweep", "--vary", "bed=0", "--jobs", "0"], "jobs must be"],
])("%j is refused before anything is written", ([command, ...flags], message) => {
  const cwd = withBeach();
  expect(strandline(cwd, command, "beach.yaml", ...flags)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(join(cwd, "runs"))).toBe(false);
});

inBrowser("the report stands alone, its figures are sound SVG, and a user's text stays text", async () => {
  const name = '=1+1"</text><script>alert(1)</script>&\u0007';
  const folder = withBeach();
  const set = { output: { gauges: { [name]: 20 } }, measured: { credit: name } };
  const vary = { "constants.a": ["-1 < 2", "+1"], "friction.manning": [0, 0.02] };
  await sweep(join(folder, "beach.yaml"), { vary, set, out: folder });
  const [header, first] = readFileSync(join(folder, "table.csv"), "utf8").split("\n");
  expect([header, first]).toEqual([expect.stringContaining(',"highest.=1+1""<'), expect.stringContaining(",'-1 < 2,")]);

  const alone = scratch({ "report.html": readFileSync(join(folder, "report.html")) });
  const page = await openPage(`file://${join(alone, "report.html")}`);
  expect(await page.locator("script").count()).toBe(0);
  expect(await page.textContent("body")).toContain(`gauge ${name.slice(0, -1)}`);
  const figures = readJson(join(folder, "table.json")).figures.map((file) => readFileSync(join(folder, file), "utf8"));
  expect(figures).not.toHaveLength(0);
  expect(await page.$$eval("img", (images) => images.map((image) => image.naturalWidth > 400))).toEqual(
    figures.map(() => true),
  );
  const legends = await page.evaluate(
    (texts) => texts.map((text) => new DOMParser().parseFromString(text, "image/svg+xml").documentElement.textContent),
    figures,
  );
  for (const legend of legends) expect(legend).toContain("constants.a=-1 < 2");
});
