/** What follows from a case's overrides, beyond the keys that they set. */
import type { Domain } from "../cloud/geometry/domain.js";
import { show } from "../errors.js";
import type { Case, Field } from "../problem/problem.js";
import type { Overrides } from "./document.js";
import { suggest } from "./suggest.js";

/** Samples of a spacing along each side of the domain. */
const SAMPLES = 300;

function minimumIn(domain: Domain, field: Field): number {
  const [x0, y0, x1, y1] = domain.bounds;
  let min = Infinity;
  for (let row = 0.5; row < SAMPLES; row++) {
    for (let column = 0.5; column < SAMPLES; column++) {
      const [x, y] = [x0 + ((x1 - x0) * column) / SAMPLES, y0 + ((y1 - y0) * row) / SAMPLES];
      if (domain.contains(x, y)) min = Math.min(min, field(x, y));
    }
  }
  return min;
}

/** A graded case that is asked for a grid or for jitter, which have one spacing, takes its finest. */
function withOneSpacing(description: Case, set: Overrides): Case {
  const { problem, nodes, resolved, warnings = [] } = description;
  const isAsked = (set["nodes.layout"] === "grid" || set["nodes.jitter"]) && !("nodes.spacing" in set);
  if (!isAsked || "points" in nodes || typeof nodes.spacing === "number" || problem.domain.dimension === 1)
    return description;
  const spacing = minimumIn(problem.domain, nodes.spacing);
  return {
    ...description,
    nodes: { ...nodes, spacing },
    resolved: { ...resolved, nodes: { ...(resolved.nodes as object), spacing } },
    warnings: [...warnings, `note: a lattice has one spacing, and takes this case's finest, ${show(spacing, 3)} m`],
  };
}

function wordsIn(value: unknown): string[] {
  if (typeof value === "string") return value.match(/[A-Za-z_]\w*/g) ?? [];
  return typeof value === "object" && value ? Object.values(value).flatMap(wordsIn) : [];
}

/** A misspelt constant would change nothing, and a sweep over it would find no effect. */
function unusedConstants({ resolved }: Case, set: Overrides): string[] {
  const names = Object.keys(resolved.constants ?? {});
  const overridden = names.filter((name) => `constants.${name}` in set);
  if (overridden.length === 0) return [];
  const words = new Set(wordsIn(resolved));
  const used = names.filter((name) => words.has(name));
  return overridden
    .filter((name) => !words.has(name))
    .map((name) => `warning: constants.${name} is used nowhere${used.length > 0 ? `; ${suggest(name, used)}` : ""}`);
}

export function followOverrides(compiled: Case, set: Overrides = {}): Case {
  const description = withOneSpacing(compiled, set);
  return { ...description, warnings: [...(description.warnings ?? []), ...unusedConstants(description, set)] };
}
