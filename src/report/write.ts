import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { csvFormatRows } from "d3-dsv";
import { Folder } from "../io/folder.js";
import { columnsOf, csvRowsOf } from "./columns.js";
import { figuresOf } from "./figures.js";
import type { Findings } from "./findings.js";
import { pageOf } from "./page.js";
import { svgOf } from "./svg.js";

export function writeReport(out: string, findings: Findings): void {
  const { study, base } = findings;
  const folder = new Folder(out);
  const columns = columnsOf(study, base.problem.domain.dimension);
  const figures = figuresOf(findings).map((figure) => ({ ...figure, svg: svgOf(figure) }));
  const files = figures.map(({ name }) => `figures/${name}.svg`);
  for (const file of formerFigures(out)) rmSync(join(out, file), { force: true });
  mkdirSync(join(out, "figures"), { recursive: true });
  for (const [k, { svg }] of figures.entries()) folder.writeText(files[k], svg);
  folder.writeText("table.csv", csvFormatRows(csvRowsOf(study, columns)));
  // A row's name is its folder, wherever the study is moved.
  folder.writeJson("table.json", { ...study, rows: study.rows.map(({ folder: _, ...row }) => row), figures: files });
  folder.writeText("report.html", pageOf(findings, columns, figures));
}

/** Those of an earlier study in this folder, which would be taken for this one's. */
function formerFigures(out: string): string[] {
  try {
    const { figures } = JSON.parse(readFileSync(join(out, "table.json"), "utf8"));
    return figures.filter((file: string) => /^figures\/[\w-]+\.svg$/.test(file));
  } catch {
    return [];
  }
}
