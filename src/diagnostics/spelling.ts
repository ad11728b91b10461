const MAX_COMPARED_LENGTH = 200;

/** The candidate that `typed` most probably misspells, if any is close. Case counts for nothing. */
export function nearestSpelling(typed: string, candidates: Iterable<string>, maxEdits?: number): string | undefined {
  const word = typed.slice(0, MAX_COMPARED_LENGTH).toLowerCase();
  let nearest: string | undefined;
  let fewest = (maxEdits ?? Math.max(1, Math.floor(word.length / 3))) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) < fewest) {
      const edits = editDistance(word, candidate.slice(0, MAX_COMPARED_LENGTH).toLowerCase());
      if (edits < fewest) {
        nearest = candidate;
        fewest = edits;
      }
    }
  }
  return nearest;
}

/** Insertions, deletions, replacements and swaps of neighbours each count as one edit. */
function editDistance(a: string, b: string): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], twoAbove[j - 2] + 1);
      }
    }
    twoAbove = above;
    above = row;
  }
  return above[b.length];
}
