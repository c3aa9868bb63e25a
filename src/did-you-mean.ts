const NAMES_LISTED = 12;

/** Edits (insert, delete, replace, swap neighbours) that turn one word into another. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The known name that `name` is most likely a misspelling of. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const wanted = name.toLowerCase().slice(0, 100);
  let nearest: string | undefined;
  let least = Math.min(wanted.length, Math.max(2, wanted.length / 2));
  for (const candidate of known) {
    const other = candidate.toLowerCase().slice(0, 100);
    const begins = Math.min(wanted.length, other.length) >= 3 && (other.startsWith(wanted) || wanted.startsWith(other));
    const distance = Math.min(editDistance(wanted, other), begins ? 1.5 : Infinity);
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest;
}

/** Names in quotes, as a message lists them: `"a", "b" and "c"`. */
export function listNames(names: readonly string[]): string {
  const shown = names.slice(0, NAMES_LISTED).map((name) => `"${name}"`);
  if (names.length > shown.length) shown.push(`${names.length - shown.length} more`);
  return shown.length === 0 ? "none" : joinWithAnd(shown);
}

/** `a, b and c` */
export function joinWithAnd(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

/** The remedy for an unknown name: the nearest known one, and what there is. `kinds` is a plural, such as "columns". */
export function suggest(name: string, known: readonly string[], kinds: string): string {
  const nearest = nearestName(name, known);
  const listing = known.length === 0 ? `There are no ${kinds}.` : `The ${kinds} are ${listNames(known)}.`;
  return nearest === undefined ? listing : `Did you mean "${nearest}"? ${listing}`;
}
