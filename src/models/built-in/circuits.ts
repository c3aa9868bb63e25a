import { type Definitions, POSITIVE } from "../definition.js";

const where = { s: "2i*pi*x" };

/** Impedances at the frequency x. Elements in series add, and `parallel(a, b)` puts them side by side. */
export const CIRCUIT_ELEMENTS: Definitions = {
  capacitor: { description: "A capacitance", parameters: ["C"], formula: "1/(s*C)", where, limits: { C: POSITIVE } },
  inductor: { description: "An inductance", parameters: ["L"], formula: "s*L", where, limits: { L: POSITIVE } },
  constant_phase: {
    description: "The constant phase element: a capacitor for n = 1, and a resistor for n = 0",
    parameters: ["Q", "n"],
    formula: "1/(Q*s^n)",
    where,
    limits: { Q: POSITIVE, n: [0, 1] },
    derived: { phase: "-n*pi/2" },
    roles: { n: [0.5, 1] },
  },
  zarc: {
    description: "A resistor in parallel with a constant phase element: a depressed arc",
    parameters: ["R", "Q", "n"],
    formula: "1/(1/R + Q*s^n)",
    where: { ...where, time: "(R*Q)^(1/n)" },
    limits: { R: POSITIVE, Q: POSITIVE, n: [0, 1] },
    derived: { tau: "time", capacitance: "time/R", peak_frequency: "1/(2*pi*time)" },
    roles: { n: [0.5, 1] },
  },
  warburg: {
    description: "Semi-infinite diffusion, with the Warburg coefficient Aw",
    parameters: ["Aw"],
    formula: "Aw*(1 - 1i)/sqrt(2*pi*x)",
    limits: { Aw: POSITIVE },
    derived: { Y0: "1/(sqrt(2)*Aw)" },
  },
  warburg_short: {
    description: "Diffusion through a layer with an absorbing far side",
    parameters: ["Rd", "td"],
    formula: "Rd*tanh(q)/q",
    where: { ...where, q: "sqrt(s*td)" },
    limits: { Rd: POSITIVE, td: POSITIVE },
    derived: { Aw: "Rd/sqrt(2*td)" },
  },
  warburg_open: {
    description: "Diffusion into a layer with a reflecting far side",
    parameters: ["Rd", "td"],
    formula: "Rd/(q*tanh(q))",
    where: { ...where, q: "sqrt(s*td)" },
    limits: { Rd: POSITIVE, td: POSITIVE },
    derived: { Aw: "Rd/sqrt(2*td)", capacitance: "td/Rd" },
  },
};
