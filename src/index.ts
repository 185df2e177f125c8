export * from "./browser.js";
export { type Exported, type ExportFormat, type ExportOptions, exportRun } from "./io/export/index.js";
export { type LoadOptions, loadCase } from "./io/load-case.js";
export { loadPlugin } from "./io/load-plugin.js";
export { openRun } from "./io/open-run.js";
export { type RunOptions, runCase } from "./io/run-case.js";
export { compare, converge, type Study, type StudyOptions, type StudyRow, sweep } from "./study/index.js";
