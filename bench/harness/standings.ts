// Sets the programs of a race against the first of them, which is ours.
import { ROUNDS, type Round, type Standing } from "./race.js";
import { printTable, type Row, target } from "./table.js";

type Standings = ReadonlyMap<string, Standing>;

/** Two answers are the same if values and errors differ by less than this part of a standard error. */
const SAME = 0.01;

/** Prints times and the digits of agreement. A program whose answer is not ours fails the run. */
export function printStandings(standings: Standings, more: (standing: Standing) => Row = () => ({})): void {
  const [ours] = standings.values();
  printTable(
    Array.from(standings, ([program, standing]) => ({
      program,
      seconds: standing.seconds,
      "time / ours": standing.seconds / ours.seconds,
      ...more(standing),
      "digits, values": standing === ours ? "" : digits(standing.values, ours.values),
      "digits, errors": standing === ours ? "" : digits(standing.errors, ours.errors),
    })),
  );
  console.log(
    `\nMedians of ${ROUNDS} rounds taken in turns, after one to warm up. Digits: the worst agreement with ours.`,
  );
  for (const [name, standing] of standings) {
    const gap = largestGap(standing, ours);
    if (gap <= SAME) continue;
    console.log(`The answers differ: ${name} is ${gap.toPrecision(2)} standard errors from ours.`);
    process.exitCode = 1;
  }
}

/** Rows that set the speed of one of our programs against each peer whose name begins with a key of `factors`. */
export function speedTargets(standings: Standings, ours: string, factors: Readonly<Record<string, number>>): Row[] {
  const secondsOf = (name: string): number => standings.get(name)?.seconds ?? NaN;
  return Object.entries(factors).flatMap(([peer, factor]) => {
    const names = [...standings.keys()].filter((name) => name.startsWith(peer));
    return (names.length > 0 ? names : [peer]).map((name) =>
      target(`speed of ${ours} / ${name}`, secondsOf(name) / secondsOf(ours), "at least", factor),
    );
  });
}

/** The digits to which the worst of some numbers agree. */
export function digits(theirs: readonly number[], ours: readonly number[]): number {
  const worst = ours.reduce((most, value, k) => Math.max(most, Math.abs(theirs[k] / value - 1)), 1e-16);
  return -Math.log10(worst);
}

function largestGap(theirs: Round, { values, errors }: Round): number {
  const gaps = errors.map(
    (error, k) => Math.max(Math.abs(theirs.values[k] - values[k]), Math.abs(theirs.errors[k] - error)) / error,
  );
  return gaps.reduce((most, gap) => Math.max(most, gap));
}
