// Writes the kernels' accessors for each scheme's table of fields (see src/kernels/fields.ts).
import { writeFileSync } from "node:fs";
import { runnerImport } from "vite";

/** Each folder of kernels, and the module whose `FIELDS` describes its memory. */
const TABLES = {
  "finite-volume": "src/finite-volume/fields.ts",
  "fpm-paper": "src/methods/fpm/paper/fields.ts",
  "rbf-fd": "src/methods/rbf-fd/fields.ts",
};

const BYTES = { f64: 8, u32: 4, u8: 1 };

const load = async (path) => (await runnerImport(`./${path}`, { logLevel: "warn" })).module;
const capitalised = (name) => name[0].toUpperCase() + name.slice(1);

/** `stateAt(context, node)` is a record's address, and `State.Depth` a byte offset in it. A lone number has `bedOf(context, node)`. */
function accessorsOf(name, { type = "f64", components, when }, offset) {
  const bytes = BYTES[type] * (components?.length ?? 1);
  const address = `<usize>load<u32>(context, ${offset})`;
  const offsets = components?.map((component, k) => `${capitalised(component)} = ${k * BYTES[type]}`);
  return [
    `export function ${name}At(context: usize, index: usize): usize { return ${address} + index * ${bytes}; }`,
    offsets
      ? `export enum ${capitalised(name)} { ${offsets.join(", ")}, Bytes = ${bytes} }`
      : `export function ${name}Of(context: usize, index: usize): ${type === "f64" ? type : "usize"} { return load<${type}>(${name}At(context, index)); }`,
    ...(when ? [`export function has${capitalised(name)}(context: usize): bool { return ${address} !== 0; }`] : []),
  ];
}

export async function writeKernelFields() {
  const { wordsOf } = await load("src/kernels/fields.ts");
  for (const [folder, path] of Object.entries(TABLES)) {
    const { FIELDS } = await load(path);
    const lines = wordsOf(FIELDS).flatMap((name, word) => {
      if (name in FIELDS.fields) return accessorsOf(name, FIELDS.fields[name], 8 * word);
      const [type, stored] = FIELDS.pointers.includes(name) ? ["usize", "u32"] : ["f64", "f64"];
      return `export function ${name}Of(context: usize): ${type} { return load<${stored}>(context, ${8 * word}); }`;
    });
    writeFileSync(`src/kernels/assembly/${folder}/fields.generated.ts`, `// From ${path}.\n${lines.join("\n")}\n`);
  }
}
