import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { build, preview } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { ROOT, scratch, solveBuiltin } from "../support/index.mjs";

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
  .find(existsSync);
if (!executablePath) console.warn("There is no Chromium on the path: the browser tests are left out.");

test.runIf(executablePath).each([true, false])(
  "a page gets Node's answer from the same kernels (isolated: %s)",
  async (isolated) => {
    const config = {
      root: join(ROOT, "viz"),
      logLevel: "error",
      build: { outDir: scratch() },
      ...(isolated || { configFile: false }),
    };
    await build(config);
    const server = await preview({ ...config, preview: { host: "127.0.0.1", port: 0 } });
    onTestFinished(() => server.close());
    const browser = await chromium.launch({ executablePath, args: ["--disable-quic", "--enable-unsafe-swiftshader"] });
    onTestFinished(() => browser.close());

    const page = await browser.newPage({ viewport: { width: 400, height: 300 } });
    const faults = [];
    let helpers = 0;
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("worker", () => helpers++);
    await page.goto(`${server.resolvedUrls.local[0]}?case=radial-bowl`);
    await page.getByText("Done in").waitFor({ timeout: 120_000 });

    const { runup, steps } = await solveBuiltin("radial-bowl");
    expect(await page.textContent("#status")).toContain(`run-up ${runup.max.toPrecision(4)} m\nDone in ${steps} steps`);
    expect(helpers > 0).toBe(isolated && (await page.evaluate(() => navigator.hardwareConcurrency)) > 1);
    expect(faults).toEqual([]);
  },
);
