// Turns the kernels, the built-in cases and the version into TypeScript modules, then compiles the source and the viewer into dist.
import { spawnSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { build } from "vite";
import { writeKernelFields } from "./kernel-fields.mjs";

/** Functions up to this many instructions are inlined, which covers the helpers and leaves each pass on its own. */
const INLINE_SIZE = 150;

async function compileKernels() {
  let binary;
  const flags = `--outFile kernels.wasm --optimizeLevel 3 --runtime stub --noAssert --use abort= --enable simd,threads
    --importMemory --sharedMemory --initialMemory 1 --maximumMemory 65536 --debug`.split(/\s+/);
  const { error, stderr } = await asc.main(["src/kernels/assembly/index.ts", ...flags], {
    writeFile: (name, contents) => {
      if (name.endsWith(".wasm")) binary = contents;
    },
  });
  if (error) throw new Error(`the kernels do not compile:\n${stderr}`);

  const module = binaryen.readBinary(binary);
  const features = "Atomics BulkMemory BulkMemoryOpt MutableGlobals NontrappingFPToInt SignExt SIMD128".split(" ");
  module.setFeatures(features.reduce((all, name) => all | binaryen.Features[name], 0));
  binaryen.setOptimizeLevel(3);
  binaryen.setAlwaysInlineMaxSize(INLINE_SIZE);
  binaryen.setOneCallerInlineMaxSize(INLINE_SIZE);
  // Function names are kept for profilers.
  binaryen.setDebugInfo(true);
  module.optimize();
  return Buffer.from(module.emitBinary());
}

function generate(path, name, type, value) {
  writeFileSync(`src/${path}.generated.ts`, `export const ${name}: ${type} = ${JSON.stringify(value)};\n`);
}

const cases = readdirSync("experiments/cases").map((file) => [
  basename(file, ".yaml"),
  readFileSync(join("experiments/cases", file), "utf8").replaceAll("\r\n", "\n"),
]);
await writeKernelFields();
generate("kernels/binary", "KERNELS_BASE64", "string", (await compileKernels()).toString("base64"));
generate("case/cases", "CASE_TEXTS", "Record<string, string>", Object.fromEntries(cases));
generate("version", "VERSION", "string", JSON.parse(readFileSync("package.json", "utf8")).version);

rmSync("dist", { recursive: true, force: true });
const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
const { status } = spawnSync(process.execPath, [join(typescript, "bin", "tsc")], { stdio: "inherit" });
if (status !== 0) process.exit(1);
chmodSync("dist/cli/main.js", 0o755);
await build({ root: "viz", logLevel: "warn" });
