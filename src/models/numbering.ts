/** Names that one component of a model would like to have. */
export interface NameUse {
  readonly names: readonly string[];
  /** The number that the component has already, if any. */
  readonly number?: number;
}

/** `area` and 2 give `area2`; `c0` and 2 give `c0_2`. */
export function numbered(name: string, number: number | undefined): string {
  return number === undefined ? name : `${name}${/\d$/.test(name) ? "_" : ""}${number}`;
}

/** A number for each claim that clashes with another or with a name that is taken, so that all names differ. */
export function numberClashes(claims: readonly NameUse[], taken: readonly string[]): (number | undefined)[] {
  const wanted = claims.map(({ names, number }) => names.map((name) => numbered(name, number)));
  const uses = new Map<string, number>();
  for (const name of [...taken, ...wanted.flat()]) uses.set(name, (uses.get(name) ?? 0) + 1);
  const lastNumbers = new Map<string, number>();
  return claims.map(({ names, number }, k) => {
    if (wanted[k].every((name) => uses.get(name) === 1)) return number;
    let free = 1 + Math.max(...names.map((name) => lastNumbers.get(name) ?? 0));
    while (names.some((name) => uses.has(numbered(name, free)))) free++;
    for (const name of names) {
      uses.set(numbered(name, free), 1);
      lastNumbers.set(name, free);
    }
    return free;
  });
}
