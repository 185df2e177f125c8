/** Two neighbours that have changed places are one edit. */
function editDistance(a: string, b: string): number {
  let before: number[] = [];
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swapped = a[i] === b[j - 1] && a[i - 1] === b[j] ? before[j - 1] + 1 : Infinity;
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (a[i] === b[j] ? 0 : 1), swapped));
    }
    [before, row] = [row, next];
  }
  return row[b.length];
}

/** The end of a message about an unknown word: the known word that it resembles, or else all of them. */
export function suggest(word: string, known: readonly string[]): string {
  const distance = (other: string): number => editDistance(word.toLowerCase(), other.toLowerCase());
  const [closest] = [...known].sort((a, b) => distance(a) - distance(b));
  const resembles = closest !== undefined && distance(closest) <= Math.min(2, word.length / 2);
  return resembles ? `did you mean "${closest}"?` : `choose from ${known.join(", ")}`;
}
