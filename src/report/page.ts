/** A study as one page, which needs no other file and runs no script. */
import { stringify } from "yaml";
import { type Column, cellOf, describeReference, type Group, STATUS_WORDS } from "./columns.js";
import type { Findings, StudyRow } from "./findings.js";
import { escaped } from "./svg.js";

const SECTIONS: Readonly<Record<Group, readonly [title: string, meaning: string]>> = {
  shoreline: [
    "Shoreline",
    "Distances are between a run's shoreline and the reference's: their mean over the frames, and the greatest in any. Run-up is the shoreline's highest point over all steps, run-down its lowest over the frames. Inundated ground is dry before any source and wet at some time.",
  ],
  water: [
    "Water",
    "Errors are means over the frames after the first, or their greatest; the relative one is Σ area |error| / Σ area depth. Volume drift is what the inflow does not account for. Energy drift is the change in the waves' energy as a share of its first value, so bores, friction and open boundaries count in it.",
  ],
  records: [
    "Gauges and regions",
    "A gauge that stays dry reads the bed. The error at a gauge, or of a profile, is RMS(run − record) over the record's range. That of a run-up is against the nearest published account.",
  ],
  cost: [
    "Cost",
    "Seconds are wall time on one thread, with set-up and output. Runs share the machine, so read them as rough.",
  ],
};

const STYLE = `
body { max-width: 1240px; margin: 2em auto; padding: 0 1em; color: #1b2733; font: 15px/1.5 system-ui, sans-serif }
h1, h2 { margin: 1.2em 0 0.2em; overflow-wrap: anywhere } p, figcaption { max-width: 62em; margin: 0.4em 0; color: #4c5966 }
.wide, pre { overflow-x: auto } table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: 2px 10px; border-bottom: 1px solid #dde3e9; text-align: right } thead th { vertical-align: bottom }
td, tbody th { white-space: nowrap } tr > :first-child { text-align: left } td.words { text-align: left; white-space: normal }
.failed { color: #a32018 } .refused, .stopped { color: #6b7783 }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 540px), 1fr)); gap: 1.5em }
details { margin-top: 2em } figure { margin: 0 } figure img { max-width: 100% } figcaption { font-size: 13px }`;

const cells = (tag: string, texts: readonly string[]): string =>
  texts.map((text) => `<${tag}>${escaped(text)}</${tag}>`).join("");

/** A row that has no values says why in the first table only. */
function tableOf(rows: readonly StudyRow[], columns: readonly Column[], hasNotes: boolean): string {
  const rowOf = (row: StudyRow): string => {
    const words = row.status === "done" ? (row.note ?? "") : `${STATUS_WORDS[row.status]}: ${row.note}`;
    const values =
      row.status === "done"
        ? cells(
            "td",
            columns.map((column) => cellOf(row, column)),
          )
        : "";
    const rest =
      row.status === "done" && !hasNotes
        ? ""
        : `<td class="words" colspan="${values ? 1 : columns.length || 1}">${escaped(words)}</td>`;
    return `<tr class="${row.status}">${cells("th", [row.label])}${values}${rest}</tr>`;
  };
  const head = cells("th", ["run", ...columns.map((column) => column.head)]);
  return `<div class="wide"><table><thead><tr>${head}</tr></thead><tbody>\n${rows.map(rowOf).join("\n")}\n</tbody></table></div>`;
}

export interface Drawn {
  readonly name: string;
  readonly caption: string;
  readonly svg: string;
}

export function pageOf({ study, base }: Findings, columns: readonly Column[], figures: readonly Drawn[]): string {
  const title = escaped(
    `${study.case}: ${{ compare: "methods compared", converge: "convergence", sweep: "a sweep" }[study.kind]}`,
  );
  const groups = (Object.keys(SECTIONS) as Group[]).filter(
    (group) => group === "cost" || columns.some((column) => column.group === group),
  );
  const sections = groups.map((group, k) => {
    const rows = study.rows.filter(({ status }) => k === 0 || status === "done");
    const table = tableOf(
      rows,
      columns.filter((column) => column.group === group),
      group === "cost",
    );
    return `<h2>${SECTIONS[group][0]}</h2>\n<p>${SECTIONS[group][1]}</p>\n${table}`;
  });
  // As images, the figures' styles and clipping names cannot reach one another.
  const pictures = figures.map(({ name, caption, svg }) => {
    const address = `data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}`;
    return `<figure><img alt="${escaped(caption)}" src="${address}"><figcaption>${escaped(caption)} <code>figures/${name}.svg</code></figcaption></figure>`;
  });
  const credit = base.measured?.credit ? [`Records: ${base.measured.credit}.`] : [];
  const notes = [`${describeReference(study)} Made by strandline ${study.version}.`, ...credit, ...study.warnings];
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><title>${title}</title><style>${STYLE}</style></head><body>
<h1>${title}</h1>
${cells("p", notes)}
${sections.join("\n")}
${pictures.length > 0 ? `<h2>Figures</h2>\n<div class="figures">\n${pictures.join("\n")}\n</div>` : ""}
<details><summary>The case</summary>
<pre>${stringify(base.resolved).split("\n").map(escaped).join("\n")}</pre></details>
</body></html>`;
}
