/** Prints a Markdown table, a row at a time, so that a long experiment shows its progress. */
export function startTable(...heads) {
  const addRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);
  addRow(...heads);
  console.log(`|${"---|".repeat(heads.length)}`);
  return addRow;
}

export const MISSED = "**missed**";

/** A figure with an acceptance limit. */
export const held = (text, isMet) => `${text} ${isMet ? "✓" : MISSED}`;

export const short = (value) => value.toExponential(1);
export const counted = (count) => count.toLocaleString("en-US");
export const percent = (share, decimals = 1) => `${(100 * share).toFixed(decimals)} %`;

/** Whether a value is within a share of any of the references. */
export const isNear = (value, references, share) =>
  [references].flat().some((reference) => Math.abs(value / reference - 1) <= share);

/** The order of errors at spacings or steps that halve. */
export const orderOf = (errors) => Math.log2(errors[0] / errors.at(-1)) / (errors.length - 1);

export async function each(values, measure) {
  const results = [];
  for (const value of values) results.push(await measure(value));
  return results;
}
