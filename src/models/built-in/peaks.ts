import { type Definitions, POSITIVE } from "../definition.js";
import { LINE_SHAPES } from "./line-shapes.js";

export const PEAKS: Definitions = {
  gaussian: {
    description: "The normal curve",
    parameters: ["area", "mean", "sigma"],
    formula: "area/(sigma*sqrt(2*pi))*exp(-0.5*((x - mean)/sigma)^2)",
    limits: { sigma: POSITIVE },
    derived: { height: "area/(sigma*sqrt(2*pi))", fwhm: "sqrt(8*log(2))*sigma" },
    roles: { area: "amplitude", mean: "location", sigma: "width" },
  },
  lorentzian: {
    description: "The Breit-Wigner or Cauchy line, of half width gamma",
    parameters: ["area", "center", "gamma"],
    formula: "area/(pi*gamma)/(1 + ((x - center)/gamma)^2)",
    limits: { gamma: POSITIVE },
    derived: { height: "area/(pi*gamma)", fwhm: "2*gamma" },
    roles: { area: "amplitude", center: "location", gamma: "width" },
  },
  voigt: {
    description: "A Gaussian convolved with a Lorentzian, by the Faddeeva function; either width may be 0",
    parameters: ["area", "center", "sigma", "gamma"],
    formula: "area*voigt_profile(x - center, sigma, gamma)",
    limits: { sigma: POSITIVE, gamma: POSITIVE },
    derived: { height: "area*voigt_profile(0, sigma, gamma)", fwhm: "voigt_fwhm(sigma, gamma)" },
    roles: { area: "amplitude", center: "location", sigma: "width", gamma: "width" },
  },
  pseudo_voigt: {
    description: "A Lorentzian, with the fraction eta of the area, plus a Gaussian of the same width",
    parameters: ["area", "center", "fwhm", "eta"],
    formula: "2*area/fwhm*(eta/pi/(1 + u^2) + (1 - eta)*sqrt(log(2)/pi)*exp(-log(2)*u^2))",
    where: { u: "2*(x - center)/fwhm" },
    limits: { fwhm: POSITIVE, eta: [0, 1] },
    derived: { height: "2*area/fwhm*(eta/pi + (1 - eta)*sqrt(log(2)/pi))" },
    roles: { area: "amplitude", center: "location", fwhm: "width", eta: [0, 1] },
  },
  emg: {
    description: "The exponentially modified Gaussian: its tail is on the right, or on the left if tau is negative",
    parameters: ["area", "center", "sigma", "tau"],
    // The textbook form, `tail`, is ∞·0 on the steep side. `core` is the same function there, and holds at tau = 0.
    formula: "area*(g < 0 ? tail : core)",
    where: {
      u: "(x - center)/sigma",
      g: "sigma - tau*u",
      tail: "exp(0.5*(sigma/tau)^2 - (x - center)/tau)*erfc(g/(abs(tau)*sqrt(2)))/(2*abs(tau))",
      core: "sqrt(pi/2)*exp(-0.5*u^2)*voigt_profile(0, tau, g)",
    },
    limits: { sigma: POSITIVE },
    derived: { mean: "center + tau", sd: "hypot(sigma, tau)" },
    roles: { area: "amplitude", center: "location", sigma: "width", tau: "width" },
  },
  crystal_ball: {
    description: "A Gaussian with a power-law tail from alpha sigmas to the left, or to the right if alpha is negative",
    // By height, since the area is infinite for n ≤ 1, which data on a finite range may well prefer.
    parameters: ["height", "mean", "sigma", "alpha", "n"],
    formula: "height*exp(u > -a ? -0.5*u^2 : -0.5*a^2 - n*log1p(-a*(a + u)/n))",
    where: { a: "abs(alpha)", u: "sign(alpha)*(x - mean)/sigma", h: "sqrt(log(4))" },
    limits: { sigma: POSITIVE, n: POSITIVE },
    derived: {
      area: "height*sigma*(n/(a*max(n - 1, 0))*exp(-0.5*a^2) + sqrt(pi/2)*erfc(-a/sqrt(2)))",
      fwhm: "sigma*(h + (a >= h ? h : a + n/a*expm1((h^2 - a^2)/(2*n))))",
    },
    roles: { height: "amplitude", mean: "location", sigma: "width", alpha: [-3, 3], n: [1, 10] },
  },
  novosibirsk: {
    description: "A Gaussian in a logarithm of x: its tail is on the left, or on the right if tail is negative",
    parameters: ["height", "mode", "sigma", "tail"],
    // Near tail = 0, where it is the Gaussian, series take the place of two ratios that become 0/0.
    formula: "height*(s < 1 ? exp(-0.5*(stretch*v)^2) : 0)",
    where: {
      u: "(x - mode)/sigma",
      s: "tail*u",
      v: "abs(tail) < 0.001 ? u*(1 + s/2 + s^2/3 + s^3/4 + s^4/5 + s^5/6) : -log1p(-s)/tail",
      k: "tail*sqrt(log(4))",
      asinh_k: "log1p(k + k^2/(1 + hypot(1, k)))",
      stretch: "abs(tail) < 0.001 ? 1 + k^2/6 - 17*k^4/360 : k/asinh_k",
    },
    limits: { sigma: POSITIVE },
    derived: { area: "height*sigma*sqrt(2*pi)*exp(0.5*(tail/stretch)^2)/stretch", fwhm: "sqrt(8*log(2))*sigma" },
    roles: { height: "amplitude", mode: "location", sigma: "width", tail: [-1, 1] },
  },
  landau: {
    description: "Energy loss in a thin layer; mode is the most probable value",
    parameters: ["area", "mode", "width"],
    formula: "area/width*landau_density((x - mode)/width - 0.2227829812564085)",
    limits: { width: POSITIVE },
    derived: { height: "0.18065563382055094*area/width", fwhm: "4.018645712562254*width" },
    roles: { area: "amplitude", mode: "location", width: "width" },
  },
  ...LINE_SHAPES,
  gaussian_2d: {
    description: "An elliptical spot, tilted by the correlation rho",
    variables: ["x", "y"],
    parameters: ["volume", "mean_x", "mean_y", "sigma_x", "sigma_y", "rho"],
    formula: "top*exp(-0.5*(v^2 + (u - rho*v)^2/(1 - rho^2)))",
    where: {
      top: "volume/(2*pi*sigma_x*sigma_y*sqrt(1 - rho^2))",
      u: "(x - mean_x)/sigma_x",
      v: "(y - mean_y)/sigma_y",
    },
    limits: { sigma_x: POSITIVE, sigma_y: POSITIVE, rho: [-1, 1] },
    derived: { height: "top", fwhm_x: "sqrt(8*log(2))*sigma_x", fwhm_y: "sqrt(8*log(2))*sigma_y" },
    roles: {
      volume: "amplitude",
      mean_x: "location",
      mean_y: { role: "location", along: "y" },
      sigma_x: "width",
      sigma_y: { role: "width", along: "y" },
      rho: [-0.8, 0.8],
    },
  },
};
