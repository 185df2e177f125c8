import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compare, parseCase, stencilFinder, usePlugin } from "../../dist/index.js";
import { readJson, scratch, solve, strandline } from "../support/index.mjs";
import { examples } from "../support/manual.mjs";

const [MATERN] = examples("plugins.md", "js");

/** The water never moves. */
const STILL = `{
  name: "still", defaultCfl: 1, bytesPerNode: 100, maxNodes: 1e6, check() {},
  create: ({ start }) => ({ water: start, geometryVersion: 0, inflow: 0, threads: 1, stepLimit: () => ({ step: 1, node: 0 }), advance() {}, dispose() {} }),
}`;

const WAVE = {
  gravity: 1,
  domain: { interval: [0, 1] },
  nodes: { spacing: 0.04, layout: "scattered" },
  exact: { name: "standing-wave", depth: 1, amplitude: 1e-7, wavenumbers: ["2 * pi", 0] },
  bed: "exact",
  initial: "exact",
  time: { end: 0.4 },
  output: { every: 0.2 },
  variants: {
    cubic: { method: "rbf-fd" },
    own: { method: { name: "rbf-fd", kernel: "matern", shape: 2 } },
  },
};
const folder = (files) =>
  scratch({
    "wave.json": JSON.stringify(WAVE),
    "matern.mjs": MATERN,
    "still.mjs": `export default { methods: [${STILL}] };`,
    ...files,
  });

test("a kernel and a method of one's own converge beside the built-in ones, under their own names", () => {
  const cwd = folder();
  const words = ["converge", "wave.json", "--spacings", "0.04,0.02", "--methods", "cubic,own,still", "--out", "out"];
  const converge = () => strandline(cwd, ...words, "--plugin", "matern.mjs", "--plugin", "still.mjs");
  expect(converge().status).toBe(0);
  const [, cubic, , own, , still] = readJson(join(cwd, "out/table.json")).rows;
  expect([cubic.name, own.name, still.name]).toEqual(["cubic-0.02", "own-0.02", "still-0.02"]);
  expect(Math.min(cubic.values.depthOrder, own.values.depthOrder)).toBeGreaterThan(1.5);
  expect(own.values.depthError).not.toBe(cubic.values.depthError);
  expect(Math.abs(still.values.depthOrder)).toBeLessThan(0.1);
  expect(readJson(join(cwd, "out/still-0.02/summary.json")).method).toBe("still");
  expect(readFileSync(join(cwd, "out/figures/depth-error-spacing.svg"), "utf8")).toMatch(/>cubic<.*>own<.*>still</s);

  writeFileSync(join(cwd, "matern.mjs"), `${MATERN}\n// Changed.\n`);
  expect(converge().stderr).toMatch(/holds another finished run: .*plugin of matern/);
});

test("a sweep plots the error against a shape, and gives orders over the spacing", () => {
  const cwd = folder();
  const words = [
    "--set",
    "method={name: rbf-fd, kernel: gaussian}",
    "--vary",
    "nodes.spacing=0.02,0.04",
    "--vary",
    "method.shape=1,2",
  ];
  expect(strandline(cwd, "sweep", "wave.json", "--out", "out", ...words).status).toBe(0);
  expect(readJson(join(cwd, "out/table.json")).rows.map(({ values }) => values.depthOrder > 1.5)).toEqual([
    true,
    true,
    false,
    false,
  ]);
  expect(readFileSync(join(cwd, "out/figures/depth-error-sweep.svg"), "utf8")).toContain("method.shape");
});

test.each([
  [undefined, "there is no such file"],
  ['throw new Error("no licence")', "it cannot be loaded: no licence"],
  ["export const methods = []", "default export is"],
  [
    'export default { methods: [{ name: "half", check() {} }] }',
    "method half: it has no bytesPerNode, maxNodes, create, defaultCfl",
  ],
  [`export default { methods: [{ ...${STILL}, name: "fpm" }] }`, 'the name "fpm" is taken'],
  ["export default { kernels: { flat: { value: () => 1 } } }", "kernel flat: it has no function slope"],
])("the plugin %s is refused with its file and the cause", (code, cause) => {
  const { status, stderr } = strandline(
    folder(code && { "bad.mjs": code }),
    "check",
    "wave.json",
    "--plugin",
    "bad.mjs",
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining("plugin bad.mjs: ")]);
  expect(stderr).toContain(cause);
});

test("no key of a case loads a module", () => {
  const cwd = folder({ "mark.mjs": 'import { writeFileSync } from "node:fs"; writeFileSync("ran", "");' });
  for (const setting of ["plugin=./mark.mjs", "method=./mark.mjs", "method={name: rbf-fd, kernel: ./mark.mjs}"])
    expect(strandline(cwd, "check", "wave.json", "--set", setting).status).toBe(2);
  expect(existsSync(join(cwd, "ran"))).toBe(false);
});

test("from code, a study takes a method itself, and a run a kernel with its own stencil", async () => {
  const cwd = folder();
  const still = new Function(`return ${STILL}`)();
  const { rows } = await compare(join(cwd, "wave.json"), { out: join(cwd, "out"), methods: ["fpm", still] });
  expect(rows.map(({ method, status }) => [method, status])).toEqual([
    ["fpm", "done"],
    ["still", "done"],
  ]);
  await expect(compare(join(cwd, "wave.json"), { out: cwd, method: still })).rejects.toThrow("a study takes methods");

  // r⁵ under another name, which takes the general solver in place of the fast one.
  usePlugin({ kernels: { quintic: { value: (r) => r ** 5, slope: (r) => 5 * r ** 4 } } });
  const methods = [{ kernel: "quintic" }, { power: 5 }, {}].map((options) => ({ name: "rbf-fd", ...options }));
  const [own, builtIn, cubic] = await Promise.all(methods.map((method) => solve({ ...WAVE, method })));
  const distance = (other) => Math.max(...own.water.u.map((u, node) => Math.abs(u - other.water.u[node])));
  expect(distance(builtIn)).toBeLessThan(1e-3 * distance(cubic));
  const weightsOf = async (method) =>
    stencilFinder((await parseCase({ ...WAVE, method })).resolved, own.cloud)(12).weights[0];
  expect(await weightsOf(methods[0])).toEqual((await weightsOf(methods[1])).map((weight) => expect.closeTo(weight, 6)));
});
