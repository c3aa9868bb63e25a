// Draws the parameters of differential equations by dimensional analysis. An observed state is of the size of its
// column, each term of a rate changes its state by its own size in a time that the rows span, and so sizes pass from one
// state to the next.
import type { Node } from "../../formula/graph/graph.js";
import type { EquationsOutline } from "../../formula/operators/outline.js";
import { factorsOf, isSum, parametersIn, termsOf } from "../../formula/structure/terms.js";
import { maxAbs } from "../../math/vector.js";
import type { PartialDraw } from "./partial-draw.js";
import { assignNode, drawFromFormula } from "./read-formula.js";

/** A first row below this fraction of its column says little about the initial value. */
const NEAR_ZERO = 0.1;

/** `draws` are those of the responses of one system. They are left with the same parameters. */
export function drawFromEquations(draws: readonly PartialDraw[]): void {
  const [first] = draws;
  const { rng } = first;
  const equations = first.surrogate.features.outline.equations as EquationsOutline;
  const { sizes, rates, initial, doses } = equations;
  const shared = sizes[sizes.length - 1].value + 1;
  const inEach = (task: (draw: PartialDraw) => void): void => {
    for (const draw of draws) {
      draw.values.set(first.values.subarray(0, shared));
      task(draw);
      first.values.set(draw.values.subarray(0, shared));
    }
  };
  const isPositive = rng.chance(0.85);
  for (const draw of draws) draw.isPositive = isPositive;
  const timeScale = timeScales(first, equations.origin);
  const starts = sizes.map(() => NaN);
  const propagate = (): void => {
    inEach((draw) => readResponse(draw, starts));
    for (const { state, amount } of [...doses, ...initial.map((node, i) => ({ state: i, amount: node }))])
      relate(first, sizes[state], amount, starts[state]);
    for (const state of rng.shuffled([...rates.keys()]))
      for (const term of rng.shuffled(termsIn(rates[state]))) readTerm(first, sizes[state], term, timeScale);
  };
  inEach((draw) => readResponse(draw, starts));
  for (let open = Infinity; open > 0; ) {
    propagate();
    const left = first.values.subarray(0, shared).filter(Number.isNaN).length;
    if (left === open) {
      const unknown = rng.shuffled(sizes).find((size) => first.isOpen(size.value));
      if (unknown === undefined && first.isGuessing) break;
      if (unknown === undefined) first.isGuessing = true;
      else first.assign(unknown.value, (maxAbs(rng.oneOf(draws).surrogate.rows.y) || 1) * rng.aboutOne(), true);
    }
    open = left;
  }
  inEach((draw) => drawFromFormula(draw, draw.surrogate.features));
  for (const draw of draws) draw.values.set(first.values.subarray(0, shared));
}

/** A response that is a state gives that its size, and its value at the origin. Any other is read as a formula. */
function readResponse(draw: PartialDraw, starts: number[]): void {
  const { rows, features } = draw.surrogate;
  const { root, equations } = features.outline;
  const { sizes, origin } = equations as EquationsOutline;
  const state = sizes.indexOf(root);
  if (state >= 0 && !draw.isOpen(root.value)) return;
  const size = maxAbs(rows.y) * draw.rng.between(0.3, 1);
  if (state < 0) return assignNode(draw, root, { level: () => size });
  draw.assign(root.value, size, true);
  const distances = rows.variables[0].map((x) => Math.abs(x - origin));
  starts[state] = rows.y[distances.indexOf(distances.reduce((least, each) => Math.min(least, each)))];
}

/** A known initial value or dose gives its state a size. An open one is drawn. `start` is the first row, or NaN. */
function relate(draw: PartialDraw, size: Node, amount: Node, start: number): void {
  const { rng } = draw;
  if (!draw.hasOpen(amount)) {
    if (draw.isOpen(size.value) && draw.value(amount) !== 0)
      draw.assign(size.value, Math.abs(draw.value(amount)), true);
  } else if (!draw.isOpen(size.value) && !isSum(amount)) {
    // A first row near 0 is mostly noise, and growth may begin many decades below the state's size.
    const isKnown = Math.abs(start) > NEAR_ZERO * draw.value(size);
    const level = isKnown
      ? start
      : draw.value(size) * (Number.isNaN(start) && rng.chance(0.6) ? 1 : rng.scaleBetween(1e-5, 0.3));
    assignNode(draw, amount, { level: () => level, isExact: true });
  }
}

/** The term changes a state by its own `size` in about one time scale. */
function readTerm(draw: PartialDraw, size: Node, term: Node, timeScale: () => number): void {
  const isOpen = draw.isOpen(size.value);
  if (!draw.hasOpen(term)) {
    if (isOpen && draw.value(term) !== 0) draw.assign(size.value, Math.abs(draw.value(term)) * timeScale(), true);
    return;
  }
  // A rate of first order in its own state has a constant that does not depend on the state's size.
  const power = factorsOf(term).reduce((sum, { node, sign }) => (node === size ? sum + sign : sum), 0);
  if (isOpen && power !== 1) return;
  if (isOpen) draw.values[size.value] = 1;
  if (!isOpen || !factorsOf(term).some(({ node }) => node !== size && parametersIn(node).includes(size.value))) {
    const level = draw.values[size.value] / timeScale();
    assignNode(draw, term, { level: () => level });
  }
  if (isOpen) draw.values[size.value] = NaN;
}

function termsIn(rate: Node): Node[] {
  return isSum(rate) ? termsOf(rate).map(({ node }) => node) : [rate];
}

/** Times between two rows, or from the origin to a row. In half of the draws, all terms have about the same. */
function timeScales({ rng, points }: PartialDraw, origin: number): () => number {
  const next = (): number => {
    points.move();
    return Math.abs(points.far[0] - (rng.chance(0.5) ? origin : points.near[0])) || 1;
  };
  const common = rng.chance(0.5) ? next() : undefined;
  return () => (common ?? next()) * rng.aboutOne();
}
