import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "vite";
import { expect } from "vitest";
import { drawn, hasBrowser, hosted, NO_BROWSER, openPage } from "./support/browser.mjs";
import { ROOT, readJson, scratch } from "./support/index.mjs";
import { examples } from "./support/manual.mjs";
import { needs } from "./support/needs.mjs";

/** Without what `npm test` has told npm about this checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/i.test(name)),
);

const sh = (cwd, command, ...words) => execFileSync(command, words, { cwd, env, encoding: "utf8", stdio: "pipe" });

/** The files that a clone would have, as they stand in this checkout. */
function cloneOfCheckout() {
  const clone = scratch();
  const files = sh(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((name) => name && existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), join(clone, file));
  return clone;
}

function projectWith(source) {
  const project = scratch({ "package.json": '{ "type": "module", "private": true }' });
  sh(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  return project;
}

const [, EXAMPLE] = examples("library.md", "js");

async function expectToWork(project) {
  const strandline = (...words) => sh(project, join(project, "node_modules/.bin/strandline"), ...words);
  strandline("run", "--set", "nodes.spacing=0.4");
  expect(readJson(join(project, "runs/conical-island/summary.json")).runup.max).toBeGreaterThan(0.02);
  strandline("view", "runs/conical-island", "--static", "site");
  if (hasBrowser) await drawn(await openPage(await hosted(join(project, "site"))), "conical-island: fpm");

  writeFileSync(join(project, "example.mjs"), EXAMPLE);
  const error = Number(sh(project, process.execPath, "example.mjs").trim().split("\n").at(-1));
  expect(error).toBeCloseTo(1.36e-4, 6);
  // The second line must be refused, or the types would be doing nothing.
  writeFileSync(join(project, "example.ts"), `${EXAMPLE}\n// @ts-expect-error\nsimulation.water.depht;\n`);
  const strict = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2023", "--types", ""];
  sh(project, join(ROOT, "node_modules/.bin/tsc"), ...strict, "example.ts");
  return strandline;
}

const inCheckout = needs(existsSync(join(ROOT, ".git")), "this is not a git checkout");

inCheckout("the packed package works outside the checkout, and bundles for a browser", async ({ skip }) => {
  // Packing builds, which would take dist away from the other tests; so a copy is packed as it has been built.
  const clone = cloneOfCheckout();
  cpSync(join(ROOT, "dist"), join(clone, "dist"), { recursive: true });
  sh(clone, "npm", "pkg", "delete", "scripts.prepare");
  sh(clone, "npm", "pack");
  const project = projectWith(
    join(
      clone,
      readdirSync(clone).find((name) => name.endsWith(".tgz")),
    ),
  );
  const strandline = await expectToWork(project);
  expect(strandline("compare", "dam-break", "--methods", "fpm,dg")).toMatch(/dg +\d/);
  strandline("export", "runs/conical-island", "--format", "geotiff");

  const script = `import { builtinCases, parseCase, Simulation } from "strandline";
    const simulation = new Simulation(await parseCase(builtinCases.find(({ name }) => name === "dam-break").text));
    await simulation.run();
    document.body.textContent = "steps: " + simulation.steps;`;
  writeFileSync(
    join(project, "index.html"),
    `<link rel="icon" href="data:,"><body><script type="module">${script}</script>`,
  );
  const warnings = [];
  const customLogger = {
    info() {},
    warn: (text) => warnings.push(text),
    warnOnce: (text) => warnings.push(text),
    error() {},
  };
  await build({ root: project, base: "./", configFile: false, customLogger, build: { chunkSizeWarningLimit: 2000 } });
  expect(warnings).toEqual([]);
  skip(!hasBrowser, `${NO_BROWSER}; all but the pages passed`);
  await (await openPage(await hosted(join(project, "dist")))).getByText(/^steps: \d\d+$/).waitFor();
});

inCheckout("the package builds itself when it is installed from a git URL", async ({ skip }) => {
  const clone = cloneOfCheckout();
  sh(clone, "git", "init", "-q");
  sh(clone, "git", "add", "-A");
  sh(clone, "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-qm", "All");
  await expectToWork(projectWith(`git+${pathToFileURL(clone)}`));
  skip(!hasBrowser, `${NO_BROWSER}; all but the page passed`);
});
