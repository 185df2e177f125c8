import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/index.mjs";

const BELOW_METHODS = ["cloud", "kernels", "exact", "operators", "problem", "solver", "time", "finite-volume", "adapt"];
const BELOW_IO = [...BELOW_METHODS, "case", "methods", "simulation", "analysis"];

/** The table of docs/development.md. */
const MAY_IMPORT = {
  cloud: [],
  kernels: [],
  exact: [],
  operators: ["cloud", "kernels"],
  problem: ["cloud"],
  case: ["cloud", "exact", "problem"],
  solver: ["cloud", "problem"],
  time: ["cloud", "problem", "solver"],
  "finite-volume": ["cloud", "kernels", "problem", "solver", "time"],
  adapt: ["cloud", "problem", "solver", "finite-volume"],
  methods: BELOW_METHODS,
  simulation: [...BELOW_METHODS, "methods"],
  analysis: [...BELOW_METHODS, "methods", "simulation"],
  cluster: [...BELOW_METHODS, "methods", "simulation"],
  io: BELOW_IO,
  report: [...BELOW_IO, "io"],
  study: [...BELOW_IO, "io", "report"],
  cli: [...BELOW_IO, "cluster", "io", "study", "report"],
};

/** Each file of a folder with each module that it names, as a path from the root where that is relative. */
function importsUnder(folder) {
  const names = readdirSync(posix.join(ROOT, folder), { recursive: true }).map((name) => name.replaceAll("\\", "/"));
  const imports = names
    .filter((name) => /\.(ts|mjs)$/.test(name))
    .flatMap((name) => {
      const file = posix.join(folder, name);
      const modules = [...readFileSync(posix.join(ROOT, file), "utf8").matchAll(/(?:from |import\()"([^"]+)"/g)];
      return modules.map(([, module]) => [
        file,
        module.startsWith(".") ? posix.join(posix.dirname(file), module) : module,
      ]);
    });
  expect(imports.length).toBeGreaterThan(10);
  return imports;
}

const folderOf = (path, depth) => path.split("/").slice(0, -1)[depth];

test("each layer imports only those below it", () => {
  const upwards = importsUnder("src").filter(([file, module]) => {
    const [from, to] = [folderOf(file, 1), module.startsWith("src/") ? folderOf(module, 1) : undefined];
    return from && to && from !== to && !MAY_IMPORT[from].includes(to);
  });
  expect(upwards).toEqual([]);
});

/** A circle for each import that closes one, as the files along it. */
function circlesAmong(imports) {
  const importsOf = new Map();
  for (const [file, module] of imports) {
    // The kernels name a module without its extension, and the rest by that of its compiled form.
    importsOf.set(file, [...(importsOf.get(file) ?? []), module.replace(/(\.js)?$/, ".ts")]);
  }
  const [circles, visited] = [[], new Set()];
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" → "));
    if (visited.has(file)) return;
    visited.add(file);
    for (const next of importsOf.get(file) ?? []) visit(next, [...path, file]);
  };
  for (const file of importsOf.keys()) visit(file, []);
  return circles;
}

test("a circle of imports is found, and two ways to one file are none", () => {
  const diamond = [
    ["a.ts", "b.js"],
    ["a.ts", "c.js"],
    ["b.ts", "d"],
    ["c.ts", "d.js"],
  ];
  expect(circlesAmong(diamond)).toEqual([]);
  expect(circlesAmong([...diamond, ["d.ts", "b.js"]])).toEqual(["b.ts → d.ts → b.ts"]);
});

test.each(["src", "viz"])("no file of %s imports itself through others, even for a type", (folder) => {
  expect(circlesAmong(importsUnder(folder))).toEqual([]);
});

test("no method imports another", () => {
  const across = importsUnder("src/methods").filter(
    ([file, module]) =>
      module.startsWith("src/methods/") && folderOf(file, 2) && folderOf(file, 2) !== folderOf(module, 2),
  );
  expect(across).toEqual([]);
});

test("only the finite-volume scheme knows its memory", () => {
  const layout = /finite-volume\/(fields|fields\.generated|records|memory|layout)(\.js)?$/;
  const outside = importsUnder("src").filter(
    ([file, module]) => layout.test(module) && !file.includes("/finite-volume/"),
  );
  expect(outside).toEqual([]);
});

test("only files, ranks and commands need Node", () => {
  const bound = importsUnder("src").filter(
    ([file, module]) => module.startsWith("node:") && !/^src\/(io|study|report|cluster|cli)\//.test(file),
  );
  expect(bound).toEqual([]);
});

test.each(["viz", "experiments"])("%s uses the public API alone", (folder) => {
  expect(importsUnder(folder).filter(([, module]) => /^(src|dist|strandline)\//.test(module))).toEqual([]);
});
