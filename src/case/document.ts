/** From a case's text and its overrides to checked keys, with messages that give the line. */
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import type { z } from "zod";
import { InputError } from "../errors.js";
import { type CaseSpec, caseSchema } from "./schema.js";

/** Values by dotted key, such as `{ "nodes.spacing": 0.02 }`. Null takes a key away. */
export type Overrides = Readonly<Record<string, unknown>>;

type Path = readonly PropertyKey[];
type Keys = Record<string, unknown>;

/** Anchors within anchors count as their product, which a few lines could make larger than any memory. */
const MAX_ALIASES = 1000;

const isKeys = (value: unknown): value is Keys => typeof value === "object" && value !== null && !Array.isArray(value);

export function readSpec(source: string | object, name: string, overrides: Overrides = {}): CaseSpec {
  const { value, lineOf } =
    typeof source === "string" ? readYaml(source, name) : { value: source, lineOf: () => undefined };
  if (!isKeys(value)) throw new InputError(`${name}: a case is a set of keys, such as domain, nodes, bed and time`);
  const changed = Object.entries(overrides).reduce<unknown>(
    (keys, [key, setting]) => withSetting(keys, key.split("."), setting, []),
    value,
  );
  const result = caseSchema.safeParse(changed, { reportInput: true });
  if (result.success) return result.data;

  // A misspelt key also shows as a missing one, and the spelling is what helps.
  const faults = result.error.issues.flatMap((issue) => faultsOf(issue, []));
  const unknown = faults.filter((fault) => fault.isUnknownKey);
  const messages = (unknown.length > 0 ? unknown : faults).slice(0, 10).map(({ path, message }) => {
    const key = path.join(".");
    const isSet = Object.keys(overrides).some((set) => `${key}.`.startsWith(`${set}.`) || set.startsWith(`${key}.`));
    const line = isSet ? undefined : lineOf(path);
    return `${name}${line ? `, line ${line}` : ""}: ${key}: ${message}`;
  });
  throw new InputError(messages.join("\n"));
}

/** The value of a `KEY=VALUE` override. Only lists, maps and quoted text go through YAML, which would split `a ? b : c`. */
export function readSetting(text: string): unknown {
  const isLiteral = /^\s*([[{"']|(true|false|null|[-+]?[\d.]+(e[-+]?\d+)?)\s*$)/i.test(text);
  return isLiteral ? readYaml(text, `"${text}"`).value : text;
}

function readYaml(text: string, name: string): { value: unknown; lineOf: (path: Path) => number | undefined } {
  const lineCounter = new LineCounter();
  const lines = text.replace(/\r\n?/g, "\n");
  const document = parseDocument(lines, { lineCounter, prettyErrors: false, merge: true });
  for (const error of document.errors) {
    const { line } = lineCounter.linePos(error.pos[0]);
    const written = lines.split("\n")[line - 1].trim();
    const hint = /\?.*:/.test(written) ? "; an expression with ? and : needs quotes around it" : "";
    throw new InputError(`${name}, line ${line}: ${error.message}${hint}\n  ${written.slice(0, 120)}`);
  }
  const lineOf = (path: Path): number | undefined => {
    let node: unknown = document.contents;
    let offset: number | undefined;
    for (const part of path) {
      const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && `${key.value}` === part) : undefined;
      node = isSeq(node) ? node.items[Number(part)] : pair?.value;
      const marked = pair?.key ?? node;
      if (isNode(marked)) offset = marked.range?.[0];
    }
    return offset === undefined ? undefined : lineCounter.linePos(offset).line;
  };
  try {
    return { value: document.toJS({ maxAliasCount: MAX_ALIASES }), lineOf };
  } catch (error) {
    const { message } = error as Error;
    const isExcess = /^Excessive alias/.test(message);
    throw new InputError(
      `${name}: ${isExcess ? `its aliases would be expanded more than ${MAX_ALIASES} times` : message}`,
    );
  }
}

/** A copy with one key set. The original may be the caller's, or shared between keys through a YAML alias. */
function withSetting(parent: unknown, [key, ...rest]: string[], setting: unknown, above: string[]): unknown {
  if (key === undefined) return setting;
  const changed = (child: unknown): unknown => withSetting(child, rest, setting, [...above, key]);
  if (Array.isArray(parent) && /^\d+$/.test(key) && Number(key) < parent.length) {
    return parent.with(Number(key), changed(parent[Number(key)]));
  }
  const { [key]: child, ...others } = expanded(parent, above);
  return setting === null && rest.length === 0 ? others : { ...expanded(parent, above), [key]: changed(child) };
}

/** The long form of a value that is being given a key: `method: fpm`, `initial: exact` and `west: open` are short for maps. */
function expanded(value: unknown, path: readonly string[]): Keys {
  if (isKeys(value)) return value;
  if (typeof value !== "string") return {};
  if (path.length === 1 && path[0] === "method") return caseSchema.shape.method.parse(value);
  if (path.join() === "initial" && value === "exact") return { surface: value, u: value, v: value };
  return path.length === 2 && path[0] === "boundaries" ? { type: value } : {};
}

interface Fault {
  readonly path: Path;
  readonly message: string;
  readonly isUnknownKey?: boolean;
}

function faultsOf(issue: z.core.$ZodIssue, above: Path): Fault[] {
  const path = [...above, ...issue.path];
  if (issue.code === "unrecognized_keys")
    return [{ path: [...path, issue.keys[0]], message: issue.message, isUnknownKey: true }];
  if (issue.input === undefined) return [{ path, message: "this key is required" }];
  if (issue.code === "invalid_union") {
    // Where the value has the type of just one choice, that choice's own faults say more.
    const near = issue.errors.filter((faults) => !faults.some((f) => f.code === "invalid_type" && f.path.length === 0));
    if (near.length === 1) return near[0].flatMap((fault) => faultsOf(fault, path));
    if (issue.errors.length === 0) return [{ path, message: issue.message }];
  }
  const written = typeof issue.input === "number" ? `${issue.input}` : JSON.stringify(issue.input).slice(0, 60);
  const expected = issue.message.replace(/^[A-Z][\w ]+: /, "").replace(/, received \w+$/, "");
  const hint = path.join() === "friction" ? "; name its law, as in friction.manning" : "";
  return [{ path, message: `${expected}, but found ${written}${hint}` }];
}
