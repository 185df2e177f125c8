import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Site } from "../../dist/io/site.js";
import { serveSite } from "../../dist/io/site-server.js";
import { COMMAND, ROOT, scratch, strandline } from "../support/index.mjs";

function withRun(files) {
  const folder = scratch(files);
  cpSync(join(ROOT, "test/fixtures/format-1/run"), join(folder, "bay"), { recursive: true });
  return folder;
}

/** Starts the command, and waits until it has said all that `ready` asks for. */
async function started(cwd, ready, ...words) {
  const child = spawn(process.execPath, [COMMAND, ...words], { cwd });
  onTestFinished(() => child.kill("SIGKILL"));
  let said = "";
  child.stderr.on("data", (text) => {
    said += text;
  });
  await expect.poll(() => said, { timeout: 60_000 }).toMatch(ready);
  return { child, address: said.match(/http:\S+/)[0] };
}

test("the server listens on loopback, and gives nothing but the viewer and the run's own files", async () => {
  const folder = withRun({ "secret.txt": "no" });
  writeFileSync(join(folder, "bay/notes.txt"), "no");
  rmSync(join(folder, "bay/maxima.bin"));
  symlinkSync(join(folder, "secret.txt"), join(folder, "bay/maxima.bin"));
  const server = await serveSite(await Site.of([join(folder, "bay")]), 0);
  onTestFinished(() => server.close().closeAllConnections());
  const { address: host, port } = server.address();
  expect(host).toBe("127.0.0.1");
  const statusOf = async (path, options) =>
    (await once(request({ host, port, path, ...options }).end(), "response"))[0].statusCode;

  for (const path of ["/", "/index.js", "/runs.json", "/runs/0/summary.json", "/runs/0/frames/frame-00001.bin"])
    expect(await statusOf(path)).toBe(200);
  const outside = [
    "../secret.txt",
    "..%2fsecret.txt",
    "frames/../../secret.txt",
    "notes.txt",
    "maxima.bin",
    "frames",
    "",
  ];
  for (const path of [...outside.map((name) => `/runs/0/${name}`), "/runs/1/summary.json", "/../cli/main.js", "/%"])
    expect([path, await statusOf(path)]).toEqual([path, 404]);
  expect(await statusOf("/", { headers: { host: "elsewhere.invalid" } })).toBe(403);
  expect(await statusOf("/runs/0/summary.json", { method: "PUT" })).toBe(405);
});

test("view says its address, and refuses a port that is taken", async () => {
  const folder = withRun();
  const { address } = await started(folder, /Ctrl-C/, "view", "bay", "--port", "0");
  expect((await (await fetch(`${address}runs.json`)).json()).runs).toEqual([{ name: "bay", path: "runs/0/" }]);
  const { status, stderr } = strandline(folder, "view", "bay", "--port", new URL(address).port);
  expect([status, stderr]).toEqual([2, expect.stringContaining("is in use")]);
});

test("run --view serves the run, also after its end, until Ctrl-C", async () => {
  const { child, address } = await started(scratch(), /viewer goes on/, "run", "dam-break", "--view");
  expect((await (await fetch(`${address}runs/0/summary.json`)).json()).status).toBe("done");
  child.kill("SIGINT");
  await once(child, "exit");
});

test("a static site goes into an empty folder or over itself, and nowhere else", () => {
  const folder = withRun();
  expect(strandline(folder, "view", "bay", "bay", "--static", "site").status).toBe(0);
  writeFileSync(join(folder, "site/CNAME"), "mine");
  expect(strandline(folder, "view", "bay", "--static", "site").status).toBe(0);
  const left = ["CNAME", "runs/0/manifest.json", "runs/1/manifest.json"].map((name) =>
    existsSync(join(folder, "site", name)),
  );
  expect(left).toEqual([true, true, false]);
  expect(strandline(folder, "view", "site/runs/0", "--static", "site").stderr).toMatch("would be replaced");
  expect(strandline(folder, "view", "bay", "--static", "bay").stderr).toMatch("holds other files");
  expect(readFileSync(join(folder, "site/licences.md"), "utf8")).toMatch("three");
});

test.each([
  [["gone"], "gone/summary.json: there is no such file"],
  [["bay", "--port", "http"], "--port must be"],
])("view %j is refused with status 2", (words, message) => {
  expect(strandline(withRun(), "view", ...words)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
