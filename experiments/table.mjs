/** Prints a Markdown table, a row at a time, so that a long experiment shows its progress. */
export function startTable(...heads) {
  const addRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);
  console.log();
  addRow(...heads);
  console.log(`|${"---|".repeat(heads.length)}`);
  return addRow;
}

export const short = (value) => value.toExponential(1);

/** Prints the tables named on the command line, or all of them. */
export async function printTables(tables) {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(tables)) {
    if (!(name in tables))
      throw new Error(`there is no table "${name}"; choose from ${Object.keys(tables).join(", ")}`);
    await tables[name]();
  }
}
