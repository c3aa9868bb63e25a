// Peaks with adjustable wings or unequal sides, from diffraction, spectroscopy and astronomy.
import { type Definitions, POSITIVE } from "../definition.js";

export const LINE_SHAPES: Definitions = {
  pearson7: {
    description: "Pearson's type VII: a Lorentzian for m = 1, which tends to a Gaussian as m grows",
    // By height, since the area is infinite for m ≤ ½.
    parameters: ["height", "center", "fwhm", "m"],
    formula: "height*exp(-m*log1p(k*(2*(x - center)/fwhm)^2))",
    where: { k: "expm1(log(2)/m)" },
    limits: { fwhm: POSITIVE, m: POSITIVE },
    derived: { area: "height*fwhm/2*sqrt(pi/k)*exp(lgamma(max(m - 0.5, 0)) - lgamma(m))" },
    roles: { height: "amplitude", center: "location", fwhm: "width", m: [0.6, 10] },
  },
  moffat: {
    description: "The profile of a star's image: pearson7 by the width alpha of its core",
    parameters: ["height", "center", "alpha", "beta"],
    formula: "height*exp(-beta*log1p(((x - center)/alpha)^2))",
    limits: { alpha: POSITIVE, beta: POSITIVE },
    derived: {
      area: "height*alpha*sqrt(pi)*exp(lgamma(max(beta - 0.5, 0)) - lgamma(beta))",
      fwhm: "2*alpha*sqrt(expm1(log(2)/beta))",
    },
    roles: { height: "amplitude", center: "location", alpha: "width", beta: [0.6, 10] },
  },
  fano: {
    description: "A resonance of half width gamma that interferes with a continuum, whose level is the amplitude",
    parameters: ["amplitude", "center", "gamma", "q"],
    formula: "amplitude*(q + u)^2/(1 + u^2)",
    where: { u: "(x - center)/gamma" },
    limits: { gamma: POSITIVE },
    derived: { height: "amplitude*(1 + q^2)", mode: "center + gamma/q", antiresonance: "center - q*gamma" },
    roles: { amplitude: "amplitude", center: "location", gamma: "width", q: [-5, 5] },
  },
  doniach_sunjic: {
    description: "The photoemission line of a metal, with its tail on the left; a Lorentzian for alpha = 0",
    // By height, since the area is infinite. The textbook's cos(π·alpha/2 + (1 − alpha)·atan(u)) is the same as the sine
    // here, but cancels on the right.
    parameters: ["height", "center", "gamma", "alpha"],
    formula: "height*sin((1 - alpha)*atan2(1, u))*(1 + u^2)^((alpha - 1)/2)/sin(top)^(2 - alpha)",
    where: { u: "(x - center)/gamma", top: "pi/(2 - alpha)" },
    limits: { gamma: POSITIVE, alpha: [0, 1] },
    derived: { mode: "center + gamma/tan(top)" },
    roles: { height: "amplitude", center: "location", gamma: "width", alpha: [0, 0.5] },
  },
  skewed_gaussian: {
    description: "The skew-normal curve: its longer side is on the right, or on the left if alpha is negative",
    parameters: ["area", "center", "sigma", "alpha"],
    formula: "area/(sigma*sqrt(2*pi))*exp(-0.5*u^2)*erfc(-alpha*u/sqrt(2))",
    where: { u: "(x - center)/sigma", shift: "sqrt(2/pi)*alpha/hypot(1, alpha)" },
    limits: { sigma: POSITIVE },
    derived: { mean: "center + sigma*shift", sd: "sigma*sqrt(1 - shift^2)" },
    roles: { area: "amplitude", center: "location", sigma: "width", alpha: [-6, 6] },
  },
  split_gaussian: {
    description: "Halves of two Gaussians that meet at the top",
    parameters: ["area", "mode", "sigma_left", "sigma_right"],
    formula: "top*exp(-0.5*((x - mode)/(x < mode ? sigma_left : sigma_right))^2)",
    where: { top: "area*sqrt(2/pi)/(sigma_left + sigma_right)" },
    limits: { sigma_left: POSITIVE, sigma_right: POSITIVE },
    derived: {
      height: "top",
      fwhm: "sqrt(log(4))*(sigma_left + sigma_right)",
      mean: "mode + sqrt(2/pi)*(sigma_right - sigma_left)",
    },
    roles: { area: "amplitude", mode: "location", sigma_left: "width", sigma_right: "width" },
  },
  split_lorentzian: {
    description: "Halves of two Lorentzians that meet at the top",
    parameters: ["area", "mode", "gamma_left", "gamma_right"],
    formula: "top/(1 + ((x - mode)/(x < mode ? gamma_left : gamma_right))^2)",
    where: { top: "2*area/(pi*(gamma_left + gamma_right))" },
    limits: { gamma_left: POSITIVE, gamma_right: POSITIVE },
    derived: { height: "top", fwhm: "gamma_left + gamma_right" },
    roles: { area: "amplitude", mode: "location", gamma_left: "width", gamma_right: "width" },
  },
  back_to_back: {
    description:
      "A rise at the rate alpha and a decay at the rate beta, convolved with a Gaussian: a time-of-flight peak",
    parameters: ["area", "center", "sigma", "alpha", "beta"],
    // Each side's textbook form is ∞·0 where the argument of its erfc is large. There erfcx gives the same function.
    formula: "area*alpha*beta/(2*(alpha + beta))*(rise + decay)",
    where: {
      u: "(x - center)/sigma",
      a: "(alpha*sigma + u)/sqrt(2)",
      b: "(beta*sigma - u)/sqrt(2)",
      rise: "a < 0 ? exp(0.5*(alpha*sigma)^2 + alpha*(x - center))*erfc(a) : exp(-0.5*u^2)*erfcx(a)",
      decay: "b < 0 ? exp(0.5*(beta*sigma)^2 - beta*(x - center))*erfc(b) : exp(-0.5*u^2)*erfcx(b)",
    },
    limits: { sigma: POSITIVE, alpha: POSITIVE, beta: POSITIVE },
    derived: { mean: "center + 1/beta - 1/alpha", sd: "hypot(sigma, 1/alpha, 1/beta)" },
    roles: { area: "amplitude", center: "location", sigma: "width", alpha: "rate", beta: "rate" },
  },
};
