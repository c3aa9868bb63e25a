// Simulated data for each way of stating the noise, with the values that they were drawn from.
const grid = (rows, to) => Array.from({ length: rows }, (_, i) => (to * (i + 0.5)) / rows);
const times = (count, draw) => Array.from({ length: count }, draw);
const bell = (x, mean, width) => Math.exp(-0.5 * ((x - mean) / width) ** 2);
const columns = (rows) => Object.fromEntries(Object.keys(rows[0]).map((key) => [key, rows.map((row) => row[key])]));
const decay = (x) => 100 * Math.exp(-x / 3) + 10;
const DECAY = { model: "a*exp(-x/tau) + c", x: "x", y: "y" };
const DECAY_TRUTH = { a: 100, tau: 3, c: 10 };

/** A lifetime within 0 to 10. */
const lifetime = (random, tau) => -tau * Math.log(1 - random.uniform() * -Math.expm1(-10 / tau));

/** Events of a steeper decay, with the weights that turn it into one with a lifetime of 3. About 400 count. */
function reweighted(random) {
  const density = (x, tau) => Math.exp(-x / tau) / tau / -Math.expm1(-10 / tau);
  const x = times(random.poisson(800), () => lifetime(random, 2));
  return { x, w: x.map((at) => ((0.5 * density(at, 3)) / density(at, 2)) * (0.5 + random.uniform())) };
}

/** `name` is the parameter that the checks look at, and `at` a place on the curve. */
export const NOISE_KINDS = {
  "a noise formula": {
    spec: { ...DECAY, noise: "hypot(s0, s1*f)" },
    truth: { ...DECAY_TRUTH, s0: 1, s1: 0.08 },
    draw: (random) => ({
      x: grid(150, 10),
      y: grid(150, 10).map((x) => decay(x) + Math.hypot(1, 0.08 * decay(x)) * random.normal()),
    }),
  },
  autocorrelation: {
    spec: { ...DECAY, noise: "s", autocorrelation: "memory" },
    truth: { ...DECAY_TRUTH, s: 2, memory: 0.06 },
    draw: (random) => {
      const x = times(300, () => 10 * random.uniform()).sort((a, b) => a - b);
      let error = random.normal();
      const y = x.map((at, i) => {
        const rho = i === 0 ? 1 : Math.exp(-(at - x[i - 1]) / 0.06);
        error = rho * error + Math.sqrt(1 - rho ** 2) * random.normal();
        return decay(at) + 2 * error;
      });
      return { x: x.reverse(), y: y.reverse() };
    },
  },
  "censored rows": {
    spec: { ...DECAY, noise: "s", censored: "flag" },
    truth: { ...DECAY_TRUTH, s: 4 },
    draw: (random) =>
      columns(
        grid(120, 10).map((x) => {
          const y = decay(x) + 4 * random.normal();
          return { x, y: Math.min(Math.max(y, 16), 95), flag: y < 16 ? -1 : y > 95 ? 1 : 0 };
        }),
      ),
  },
  "orthogonal distances": {
    spec: { ...DECAY, sigma: 1, sigmaX: 0.05, xErrors: "orthogonal" },
    truth: DECAY_TRUTH,
    draw: (random) =>
      columns(grid(30, 10).map((x) => ({ x: x + 0.05 * random.normal(), y: decay(x) + random.normal() }))),
  },
  "the negative binomial": {
    spec: { ...DECAY, cost: "negative-binomial" },
    truth: { ...DECAY_TRUTH, dispersion: 0.1 },
    draw: (random) => ({
      x: grid(150, 10),
      y: grid(150, 10).map((x) => random.poisson(decay(x) * 0.1 * random.gamma(10))),
    }),
  },
  "weighted counts": {
    spec: { ...DECAY, cost: "poisson", weightsSquared: "w2" },
    truth: DECAY_TRUTH,
    draw: (random) =>
      columns(
        grid(25, 10).map((x) => {
          const weights = times(random.poisson(decay(x) / 0.4), () => 0.1 + 0.6 * random.uniform());
          return { x, y: weights.reduce((a, w) => a + w, 0), w2: weights.reduce((a, w) => a + w * w, 0) };
        }),
      ),
  },
  templates: {
    spec: { model: "a*signal + b*background", y: "y", cost: "poisson", templates: ["signal", "background"] },
    truth: { a: 0.5, b: 2 },
    name: "a",
    at: { signal: 50, background: 40 },
    draw: (random) =>
      columns(
        grid(30, 10).map((x) => {
          const [signal, background] = [400 * bell(x, 5, 1), 120 * Math.exp(-x / 8)];
          const y = random.poisson(0.5 * signal + 2 * background);
          return { y, signal: random.poisson(signal), background: random.poisson(background) };
        }),
      ),
  },
  "censored events": {
    spec: { model: "exp(-x/tau)", x: "x", cost: "unbinned", range: [0, 60], censored: "flag" },
    truth: { tau: 3 },
    draw: (random) =>
      columns(
        times(60, () => {
          const [life, end] = [-3 * Math.log(1 - random.uniform()), 2 + 4 * random.uniform()];
          return { x: Math.min(life, end), flag: Number(life > end) };
        }),
      ),
  },
  "weighted events": {
    spec: { model: "n*pdf(exp(-x/tau))", x: "x", cost: "extended", range: [0, 10], weights: "w" },
    truth: { n: 400, tau: 3 },
    draw: reweighted,
  },
  "events of which some are subtracted": {
    spec: { model: "exp(-x/tau)", x: "x", cost: "unbinned", range: [0, 10], weights: "w" },
    truth: { tau: 3 },
    draw: (random) =>
      columns([
        ...times(random.poisson(500), () => ({ x: lifetime(random, 3), w: 1 })),
        ...times(random.poisson(200), () => ({ x: lifetime(random, 1), w: 1 })),
        ...times(random.poisson(400), () => ({ x: lifetime(random, 1), w: -0.5 })),
      ]),
  },
  "weighted events in bins": {
    spec: { model: "n*pdf(exp(-x/tau))", x: "x", range: [0, 10], weights: "w", bins: 8 },
    truth: { n: 400, tau: 3 },
    draw: reweighted,
  },
  "a density of two variables": {
    spec: {
      model: "share*pdf(exp(-x/tau - 0.5*((m - mu)/0.05)^2)) + (1 - share)*pdf(exp(-x/0.7))",
      ...{ x: ["x", "m"], cost: "unbinned", range: { x: [0, 10], m: [0, 1] } },
    },
    truth: { share: 0.6, tau: 3, mu: 0.4 },
    at: { x: 2, m: 0.4 },
    draw: (random) =>
      columns(
        times(600, () =>
          random.uniform() < 0.6
            ? { x: lifetime(random, 3), m: 0.4 + 0.05 * random.normal() }
            : { x: lifetime(random, 0.7), m: random.uniform() },
        ),
      ),
  },
};
