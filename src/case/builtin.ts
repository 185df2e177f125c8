import { CASE_TEXTS } from "./cases.generated.js";

export interface BuiltinCase {
  readonly name: string;
  /** The first line of its opening comment. */
  readonly title: string;
  readonly text: string;
  /** Whether it cannot run without published files from the data folder. */
  readonly needsData: boolean;
}

/** The files of `experiments/cases`, which the build copies in. */
export const builtinCases: readonly BuiltinCase[] = Object.entries(CASE_TEXTS).map(([name, text]) => ({
  name,
  title: text.slice(2, text.indexOf("\n")),
  text,
  needsData: /\{ data: /.test(text.split(/^measured:/m)[0]),
}));
