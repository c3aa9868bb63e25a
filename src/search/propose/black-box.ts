import type { PartialDraw } from "./partial-draw.js";

/** The values that a parameter of unknown meaning could take, each with whether its sign matters. */
type Guess = (draw: PartialDraw, variable: number) => [level: number, isExact: boolean];

const distance = ({ points, rng }: PartialDraw, k: number): number => (points.far[k] - points.near[k]) * rng.aboutOne();
const location: Guess = ({ points }, k) => [points.near[k], true];
const width: Guess = (draw, k) => [distance(draw, k), false];
const rate: Guess = (draw, k) => [1 / distance(draw, k), false];
const pure: Guess = ({ rng }) => [rng.aboutOne(), false];
const height: Guess = ({ points }) => [points.farY, true];

const wave: Guess = ({ residualFeatures, rng }) => {
  const frequency = residualFeatures.frequency(rng);
  return [rng.oneOf([frequency, frequency / (2 * Math.PI), (2 * Math.PI) / frequency]), true];
};

/** Any product of small powers of x and y. */
const compound: Guess = (draw, k) => {
  const { rng, points } = draw;
  const x = rng.chance(0.5) ? points.far[k] : distance(draw, k);
  return [
    rng.aboutOne() * x ** rng.oneOf([-2, -1, -1, 0, 1, 1, 2]) * points.farY ** rng.oneOf([-1, 0, 0, 0, 1]),
    false,
  ];
};

/** The formula may hide constants of any size. */
const anyMagnitude: Guess = ({ rng }) => [10 ** (6 * rng.normal()), false];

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
  anyMagnitude,
];

/** Draws the open parameters of a function model, each on one of the data's scales. */
export function drawForBlackBox(draw: PartialDraw): void {
  const { rng, points } = draw;
  draw.isGuessing = true;
  for (const index of draw.values.keys()) {
    if (!draw.isOpen(index)) continue;
    if (rng.chance(0.5)) points.move();
    draw.assign(index, ...rng.oneOf(GUESSES)(draw, rng.integer(Math.max(points.near.length, 1))));
  }
}
