import type { Draft } from "./draft.js";

/** The values that a parameter of unknown meaning could take, each with whether its sign matters. */
type Guess = (draft: Draft, variable: number) => [level: number, isExact: boolean];

const distance = ({ focus, dice }: Draft, k: number): number => (focus.far[k] - focus.near[k]) * dice.aboutOne();
const location: Guess = ({ focus }, k) => [focus.near[k], true];
const width: Guess = (draft, k) => [distance(draft, k), false];
const rate: Guess = (draft, k) => [1 / distance(draft, k), false];
const pure: Guess = ({ dice }) => [dice.aboutOne(), false];
const height: Guess = ({ focus }) => [focus.farY, true];

const wave: Guess = ({ clues, dice }) => {
  const frequency = clues.frequency(dice);
  return [dice.oneOf([frequency, frequency / (2 * Math.PI), (2 * Math.PI) / frequency]), true];
};

/** Any product of small powers of x and y. */
const compound: Guess = (draft, k) => {
  const { dice, focus } = draft;
  const x = dice.chance(0.5) ? focus.far[k] : distance(draft, k);
  return [
    dice.aboutOne() * x ** dice.oneOf([-2, -1, -1, 0, 1, 1, 2]) * focus.farY ** dice.oneOf([-1, 0, 0, 0, 1]),
    false,
  ];
};

/** The formula may hide constants of any size. */
const wild: Guess = ({ dice }) => [10 ** (6 * dice.normal()), false];

const GUESSES = [
  location,
  location,
  location,
  width,
  width,
  width,
  rate,
  rate,
  pure,
  pure,
  wave,
  wave,
  height,
  compound,
  compound,
  wild,
];

/** Draws the open parameters of a function model, each on one of the data's scales. */
export function drawBlindly(draft: Draft): void {
  const { dice, focus } = draft;
  draft.isGuessing = true;
  for (const index of draft.values.keys()) {
    if (!draft.isOpen(index)) continue;
    if (dice.chance(0.5)) focus.move();
    draft.assign(index, ...dice.oneOf(GUESSES)(draft, dice.integer(Math.max(focus.near.length, 1))));
  }
}
