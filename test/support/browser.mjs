import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";
import { Site } from "../../dist/io/site.js";
import { serveSite } from "../../dist/io/site-server.js";
import { needs } from "./needs.mjs";

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
  .find(existsSync);

export const hasBrowser = executablePath !== undefined;
export const NO_BROWSER = "there is no Chromium on the path";
export const inBrowser = needs(hasBrowser, NO_BROWSER);

let launched;
afterAll(async () => (await launched)?.close());

function addressOf(server) {
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}

export const served = async (...folders) => addressOf(await serveSite(await Site.of(folders), 0));

/** Serves a folder as a plain web host would: below a path, with no packing and no special headers. */
export async function hosted(folder) {
  const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
  const server = createServer(({ url }, response) => {
    const path = url.replace("/talk/", "").split("?")[0] || "index.html";
    readFile(join(folder, path)).then(
      (bytes) =>
        response.writeHead(200, { "Content-Type": types[extname(path)] ?? "application/octet-stream" }).end(bytes),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  return `${addressOf(server)}talk/`;
}

/** A page whose test fails if its console shows an error, or if it asks another host for anything. */
export async function openPage(address, { viewport = { width: 900, height: 620 }, before, expectsErrors } = {}) {
  launched ??= chromium.launch({ executablePath, args: ["--disable-quic", "--enable-unsafe-swiftshader"] });
  const page = await (await launched).newPage({ viewport });
  page.setDefaultTimeout(60_000);
  const faults = [];
  page.on("console", (message) => message.type() === "error" && !expectsErrors && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url().includes(new URL(address).host) || faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await before?.(page);
  await page.goto(address);
  return page;
}

/** Waits until the picture's description, which is set as it is drawn, has these words. */
export const drawn = (page, words) =>
  page.waitForFunction((words) => document.querySelector("#picture").ariaLabel?.includes(words), words);

/** Tests of a pixel's red, green, blue and share x of the width, as text to be run in the page. */
export const COLOURS = {
  water: "b > r + 50 && b > 90",
  land: "g > b + 20 && r > b + 15 && r < g + 30",
  runup: "r > 190 && g < 90 && b < 80",
  boundary: "r > 170 && g < 60 && b > 130",
  picked: "r > 245 && g > 125 && g < 155 && b < 30",
};

/** The number, the middle and the bounds of the pixels of a colour, between the picture's titles and its legend. */
export function pixelsOf(page, colour) {
  return page.evaluate((colour) => {
    const canvas = document.querySelector("#picture");
    const { data, width, height } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const matches = new Function("r", "g", "b", "x", `return ${colour}`);
    const found = { count: 0, x: 0, y: 0, left: 1, right: 0, top: 1, bottom: 0, width, height };
    for (let at = 46 * width; at < (height - 54) * width; at++) {
      const [x, y] = [(at % width) / width, Math.floor(at / width) / height];
      if (!matches(data[4 * at], data[4 * at + 1], data[4 * at + 2], x)) continue;
      found.count++;
      [found.x, found.y] = [found.x + (x - found.x) / found.count, found.y + (y - found.y) / found.count];
      [found.left, found.right] = [Math.min(found.left, x), Math.max(found.right, x)];
      [found.top, found.bottom] = [Math.min(found.top, y), Math.max(found.bottom, y)];
    }
    return found;
  }, colour);
}

export const countOf = async (page, colour) => (await pixelsOf(page, colour)).count;
