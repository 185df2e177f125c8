/** Prints a Markdown table, a row at a time, so that a long experiment shows its progress. */
export function startTable(...heads) {
  const addRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);
  console.log();
  addRow(...heads);
  console.log(`|${"---|".repeat(heads.length)}`);
  return addRow;
}
