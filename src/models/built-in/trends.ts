import { type Definitions, type ModelDefinition, POSITIVE } from "../definition.js";

/** c0 + c1·x + … in Horner's form. */
export function polynomial(degree: number): ModelDefinition {
  const parameters = Array.from({ length: degree + 1 }, (_, k) => `c${k}`);
  return {
    description: "Any degree: one coefficient for each power, or polynomial(3) for a cubic with its own",
    parameters,
    formula: parameters.reduceRight((inner, name, k) => `${name} + x*${k === degree - 1 ? inner : `(${inner})`}`),
  };
}

export const POLYNOMIALS: Definitions = {
  constant: { description: "A flat level", parameters: ["offset"], formula: "offset" },
  linear: { description: "A straight line", parameters: ["slope", "intercept"], formula: "slope*x + intercept" },
  quadratic: {
    description: "A parabola by its coefficients",
    parameters: ["a", "b", "c"],
    formula: "a*x^2 + b*x + c",
    derived: { vertex: "-b/(2*a)", extremum: "c - b^2/(4*a)" },
  },
  parabola: {
    description: "A parabola in vertex form",
    parameters: ["a", "vertex", "extremum"],
    formula: "a*(x - vertex)^2 + extremum",
    roles: { vertex: "location" },
  },
  polynomial: polynomial(3),
};

export const DECAYS: Definitions = {
  exponential: {
    description: "Decay, or growth if the rate is negative",
    parameters: ["amplitude", "rate"],
    formula: "amplitude*exp(-rate*x)",
    derived: { lifetime: "1/rate", half_life: "log(2)/rate" },
    roles: { amplitude: "amplitude", rate: "rate" },
  },
  stretched_exponential: {
    description: "Kohlrausch relaxation, for x ≥ 0",
    parameters: ["amplitude", "tau", "beta"],
    formula: "amplitude*exp(-(x/tau)^beta)",
    limits: { tau: POSITIVE, beta: POSITIVE },
    derived: { lifetime: "tau*exp(lgamma(1 + 1/beta))", half_life: "tau*log(2)^(1/beta)" },
    roles: { amplitude: "amplitude", tau: "scale", beta: [0.2, 3] },
  },
  power_law: {
    description: "A power of x, for x ≥ 0",
    parameters: ["amplitude", "exponent"],
    formula: "amplitude*x^exponent",
    roles: { amplitude: "amplitude", exponent: "exponent" },
  },
  broken_power_law: {
    description: "Two power laws that meet at x = knee, where the value is the amplitude",
    parameters: ["amplitude", "knee", "exponent_low", "exponent_high"],
    formula: "amplitude*(x/knee)^(x < knee ? exponent_low : exponent_high)",
    limits: { knee: POSITIVE },
    roles: { amplitude: "amplitude", knee: "scale", exponent_low: "exponent", exponent_high: "exponent" },
  },
  log_parabola: {
    description: "A curved power law about x = 1; for another pivot, pass x/1000 or the like",
    parameters: ["amplitude", "alpha", "beta"],
    formula: "amplitude*exp(-(alpha + beta*log(x))*log(x))",
    derived: { vertex: "exp(-alpha/(2*beta))" },
    roles: { amplitude: "amplitude", alpha: "exponent", beta: [-1, 1] },
  },
};

export const SIGMOIDS: Definitions = {
  erfc_step: {
    description: "A blurred edge that falls from height to 0, or rises from 0 if sigma is negative",
    parameters: ["height", "center", "sigma"],
    formula: "height/2*erfc((x - center)/(sigma*sqrt(2)))",
    derived: { width_10_90: "2.563103131089201*abs(sigma)" },
    roles: { height: "amplitude", center: "location", sigma: "width" },
  },
  logistic: {
    description: "Growth from 0 to height, or decline if the rate is negative",
    parameters: ["height", "rate", "midpoint"],
    formula: "height/(1 + exp(-rate*(x - midpoint)))",
    derived: { max_slope: "height*rate/4", width_10_90: "log(81)/abs(rate)" },
    roles: { height: "amplitude", rate: "rate", midpoint: "location" },
  },
  gompertz: {
    description: "Growth that starts quickly and levels off slowly",
    parameters: ["height", "rate", "inflection"],
    formula: "height*exp(-exp(-rate*(x - inflection)))",
    derived: { max_slope: "height*rate/exp(1)", lag: "inflection - 1/rate" },
    roles: { height: "amplitude", rate: "rate", inflection: "location" },
  },
  hill: {
    description: "The four-parameter logistic: a response that rises or falls from baseline at dose 0 to plateau",
    parameters: ["baseline", "plateau", "ec50", "n"],
    formula: "plateau + (baseline - plateau)/(1 + (x/ec50)^n)",
    limits: { ec50: POSITIVE, n: POSITIVE },
    derived: { ec10: "ec50/9^(1/n)", ec90: "ec50*9^(1/n)" },
    roles: { ec50: "scale", n: [0.3, 5] },
  },
  logistic5: {
    description: "The five-parameter logistic, which is hill for an asymmetry of 1; only then is its scale the ec50",
    parameters: ["baseline", "plateau", "scale", "n", "asymmetry"],
    formula: "plateau + (baseline - plateau)*exp(-asymmetry*log1p((x/scale)^n))",
    limits: { scale: POSITIVE, n: POSITIVE, asymmetry: POSITIVE },
    derived: {
      ec50: "scale*expm1(log(2)/asymmetry)^(1/n)",
      ec10: "scale*expm1(log(10/9)/asymmetry)^(1/n)",
      ec90: "scale*expm1(log(10)/asymmetry)^(1/n)",
    },
    roles: { scale: "scale", n: [0.3, 5], asymmetry: [0.2, 5] },
  },
  log_dose: {
    description: "The curve of hill, where x is log10 of the dose",
    parameters: ["baseline", "plateau", "log_ec50", "n"],
    formula: "plateau + (baseline - plateau)/(1 + 10^(n*(x - log_ec50)))",
    limits: { n: POSITIVE },
    derived: { ec50: "10^log_ec50", ec10: "10^log_ec50/9^(1/n)", ec90: "10^log_ec50*9^(1/n)" },
    roles: { log_ec50: "location", n: "rate" },
  },
  michaelis_menten: {
    description: "A rate that saturates at vmax, and is half of it at x = km",
    parameters: ["vmax", "km"],
    formula: "vmax*x/(km + x)",
    limits: { km: POSITIVE },
    derived: { initial_slope: "vmax/km" },
    roles: { vmax: "amplitude", km: "scale" },
  },
};

export const WAVES: Definitions = {
  sine: {
    description: "An oscillation, with the frequency in cycles per unit of x",
    parameters: ["amplitude", "frequency", "phase"],
    formula: "amplitude*sin(2*pi*frequency*x + phase)",
    limits: { frequency: POSITIVE },
    derived: { period: "1/frequency" },
    roles: { amplitude: "amplitude", frequency: "frequency", phase: "phase" },
  },
  damped_sine: {
    description: "An oscillation that dies away, or builds up if the rate is negative",
    parameters: ["amplitude", "frequency", "phase", "rate"],
    formula: "amplitude*exp(-rate*x)*sin(2*pi*frequency*x + phase)",
    limits: { frequency: POSITIVE },
    derived: { period: "1/frequency", half_life: "log(2)/rate", quality: "pi*frequency/rate" },
    roles: { amplitude: "amplitude", frequency: "frequency", phase: "phase", rate: "rate" },
  },
};
