import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, onTestFinished, test } from "vitest";
import { builtinCases } from "../../dist/index.js";
import { fetchSet } from "../../dist/io/published/fetch.js";
import { dataSets } from "../../dist/io/published/sets.js";
import { COMMAND, DATA, scratch } from "../support/index.mjs";
import { withData } from "../support/needs.mjs";

const listed = dataSets.flatMap(({ files }) => files);
const manifest = () =>
  readdirSync(DATA)
    .filter((name) => /^MANIFEST.*\.tsv$/.test(name))
    .flatMap((name) => parse(readFileSync(join(DATA, name)), { columns: true, delimiter: "\t" }));
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true }).flatMap((entry) => (entry.isFile() ? entry.name : []));

/** A server on this machine, with the paths that it has been asked for. */
async function serve(answer) {
  const asked = [];
  const server = createServer(({ url }, response) => {
    asked.push(url);
    answer(response, url);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const close = () => server.close().closeAllConnections();
  onTestFinished(close);
  return { mirror: `http://127.0.0.1:${server.address().port}/mirror/`, asked, close };
}

const notFound = (response) => response.writeHead(404).end();

/** The mirror is always set, so that no test can reach the default host. */
function data(cwd, mirror, ...words) {
  const env = { ...process.env, STRANDLINE_DATA: "", STRANDLINE_MIRROR: mirror };
  return new Promise((resolve) =>
    execFile(process.execPath, [COMMAND, "data", ...words], { cwd, env }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

const TEXT = "0 0.1\n1 0.2\n";
const tank = {
  files: [
    {
      name: "tank/wave.txt",
      origin: { repository: "lab/tank", commit: "abc" },
      path: "old records/wave.txt",
      bytes: TEXT.length,
      sha256: createHash("sha256").update(TEXT).digest("hex"),
    },
  ],
};

test("a file is fetched once, and one that differs is replaced only when asked", async () => {
  const { mirror, asked } = await serve((response) => response.end(TEXT));
  const folder = scratch();
  const path = join(folder, "tank/wave.txt");
  expect(await fetchSet(tank, { folder, mirror })).toEqual({ kept: 0 });
  expect(await fetchSet(tank, { folder, mirror })).toEqual({ kept: 1 });
  expect(asked).toEqual(["/mirror/lab/tank/abc/old%20records/wave.txt"]);

  writeFileSync(path, "mine");
  await expect(fetchSet(tank, { folder, mirror })).rejects.toThrow(/wave\.txt differs.*--overwrite/);
  expect(readFileSync(path, "utf8")).toBe("mine");
  await fetchSet(tank, { folder, mirror, overwrite: true });
  expect([readFileSync(path, "utf8"), filesIn(folder)]).toEqual([TEXT, ["wave.txt"]]);
});

test.for([
  ["its SHA-256 is", (response) => response.end(TEXT.replace("2", "3"))],
  ["only 5 of the published 12 bytes", (response) => response.end(TEXT.slice(0, 5))],
  ["longer than the published 12 bytes", (response) => response.write(TEXT + TEXT)],
  ["broke off", (response) => response.write("0 0", () => response.socket.end())],
  ["answered 404", notFound],
  ["silent for 0.2 s", (response) => response.write("0 0"), 0.2],
  ["no connection"],
])("a download that fails with '%s' leaves the folder as it was", async ([words, answer, patience]) => {
  const { mirror, close } = await serve(answer);
  if (!answer) close();
  const folder = scratch();
  mkdirSync(join(folder, "tank"));
  writeFileSync(join(folder, "tank/wave.txt"), "mine");
  const fetching = fetchSet(tank, { folder, mirror, patience, overwrite: true });
  await expect(fetching).rejects.toThrow(new RegExp(`tank/wave.txt was not fetched from ${mirror}.*${words}`));
  expect([readFileSync(join(folder, "tank/wave.txt"), "utf8"), filesIn(folder)]).toEqual(["mine", ["wave.txt"]]);
});

test("the command lists the sets, and says what it cannot fetch", async () => {
  const [{ mirror, asked }, cwd] = [await serve(notFound), scratch()];
  const calls = [
    [[], 0, /conical_island .*10 files.*monai /s],
    [["fetch", "monay"], 2, /did you mean "monai"/],
    [["fetch", "global-relief"], 2, /Debian package ferret-datasets.*copy \/usr\/share/],
    [["fetch", "monai", "--mirror", "here"], 2, /--mirror must be/],
    [["fetch", "plane-beach-cwy", "--mirror", `${mirror}other`], 3, /answered 404/],
  ];
  const results = await Promise.all(calls.map(([words]) => data(cwd, mirror, ...words)));
  expect(results.map(({ status, stdout, stderr }) => [status, stdout + stderr])).toEqual(
    calls.map(([, status, pattern]) => [status, expect.stringMatching(pattern)]),
  );
  expect([asked, readdirSync(cwd)]).toEqual([[expect.stringContaining("/mirror/other/GeoscienceAustralia/")], []]);
});

test("every published file that a built-in case names is in a set", () => {
  const named = builtinCases.flatMap(({ text }) =>
    [...text.matchAll(/[{,] data: ([^\s,}]+)/g)].map(([, name]) => name),
  );
  expect(named).toContain("monai/Benchmark_2_input.txt");
  expect(named.filter((name) => !listed.some((file) => file.name === name))).toEqual([]);
});

withData("the list agrees with the data folder's manifest", () => {
  const ours = listed.map(({ name, origin, path, bytes, sha256 }) =>
    [name, origin.repository ?? `Debian ${origin.debian}`, origin.commit ?? origin.version, path, bytes, sha256].join(),
  );
  const theirs = manifest().map((row) => Object.values(row).join());
  expect(ours.length).toBeGreaterThan(0);
  expect(ours.filter((row) => !theirs.includes(row))).toEqual([]);
});

withData("fetching all fills ./data, with the credits and the way to use it", async () => {
  const rows = manifest();
  const { mirror } = await serve((response, url) => {
    const row = rows.find((r) => url === `/mirror/${r.source}/${r.commit_or_version}/${r.path_at_source}`);
    return row ? response.end(readFileSync(join(DATA, row.file))) : notFound(response);
  });
  const cwd = scratch();
  const { status, stderr } = await data(cwd, mirror, "fetch", "all");
  expect(status, stderr).toBe(0);
  expect(stderr).toMatch(/Credit: Matsuyama and Tanaka.*global_relief is not on GitHub.*run \S+ --data data/s);
  const wanted = listed.filter(({ origin }) => origin.repository);
  const isCopied = ({ name }) => readFileSync(join(cwd, "data", name)).equals(readFileSync(join(DATA, name)));
  expect([wanted.every(isCopied), filesIn(cwd).length]).toEqual([true, wanted.length]);
});
