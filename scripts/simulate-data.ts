// Writes the simulated examples in data/. Run it with: npx tsx scripts/simulate-data.ts
import { writeFileSync } from "node:fs";
import { Random } from "../src/math/random.js";

type Row = readonly (number | string)[];

function write(name: string, header: string, rows: readonly Row[]): void {
  const cell = (value: number | string): string =>
    String(typeof value === "number" ? Number(value.toPrecision(6)) : value);
  writeFileSync(`data/${name}.csv`, `${[header, ...rows.map((row) => row.map(cell).join(","))].join("\n")}\n`);
}

function decay(random: Random): Row[] {
  return Array.from({ length: 48 }, (_, i) => {
    const t = 0.25 * i;
    const counts = random.poisson(400 * Math.exp(-t / 2.2) + 25);
    return [t, counts, Number(Math.sqrt(counts).toFixed(2))];
  });
}

function spectrum(random: Random): Row[] {
  const peak = (x: number, area: number, mean: number, sigma: number): number =>
    (area / (sigma * Math.sqrt(2 * Math.PI))) * Math.exp(-0.5 * ((x - mean) / sigma) ** 2);
  return Array.from({ length: 161 }, (_, i) => {
    const x = 500 + 0.5 * i;
    return [x, peak(x, 120, 532, 3) + peak(x, 90, 542, 4.5) + 0.03 * x - 12 + 0.4 * random.normal()];
  });
}

function peakEvents(random: Random): Row[] {
  const masses: number[] = [];
  while (masses.length < 1500) {
    const mass = random.uniform() < 0.1 ? 6 + 0.25 * random.normal() : -4 * Math.log(1 - random.uniform());
    if (mass <= 10) masses.push(mass);
  }
  return masses.map((mass) => [mass]);
}

function doseResponse(random: Random): Row[] {
  const doses = [0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100].flatMap((dose) => [dose, dose]);
  return Object.entries({ A: 0.08, B: 0.6, C: 3.5 }).flatMap(([compound, ec50]) =>
    doses.map((dose) => [compound, dose, 5 + 95 / (1 + (ec50 / dose) ** 1.2) + 3 * random.normal()]),
  );
}

/** 20 Ω in series with 250 Ω and a constant phase element side by side, and then with a Warburg element. */
function impedance(random: Random): Row[] {
  return Array.from({ length: 50 }, (_, i) => {
    const f = 10 ** (5 - i / 7);
    const [omega, angle] = [2 * Math.PI * f, (0.85 * Math.PI) / 2];
    const [size, diffusion] = [2e-5 * omega ** 0.85, 40 / Math.sqrt(omega)];
    const [g, b] = [1 / 250 + size * Math.cos(angle), size * Math.sin(angle)];
    const [re, im] = [20 + g / (g * g + b * b) + diffusion, -b / (g * g + b * b) - diffusion];
    const noise = 0.01 * Math.hypot(re, im);
    return [f, re + noise * random.normal(), im + noise * random.normal()];
  });
}

/** The midpoint rule. */
function integrate(f: (u: number) => number, low: number, high: number): number {
  const width = (high - low) / 20_000;
  return Array.from({ length: 20_000 }, (_, k) => width * f(low + (k + 0.5) * width)).reduce((a, b) => a + b);
}

/** Two decays, seen through a response with a prompt peak and an echo. */
function fluorescence(random: Random): Row[] {
  const bell = (u: number): number => Math.exp(-0.5 * u * u);
  const response = (t: number): number => bell((t - 2) / 0.2) + 0.1 * bell((t - 2.9) / 0.3);
  const light = (t: number): number => 6000 * Math.exp(-t / 0.6) + 2000 * Math.exp(-t / 3.5);
  const area = integrate(response, 0, 6);
  return Array.from({ length: 400 }, (_, i) => {
    const t = 0.05 * i;
    const mean = integrate((u) => light(t - u) * response(u), 0, Math.min(t, 6)) / area + 10;
    return [t, random.poisson(mean), random.poisson(1e5 * response(t))];
  });
}

/** A diode behind a resistor. The voltage is explicit in the current, and is inverted by bisection. */
function diode(random: Random): Row[] {
  const voltage = (current: number): number => 1.8 * 0.02585 * Math.log1p(current / 2e-9) + 12 * current;
  return Array.from({ length: 41 }, (_, i) => {
    const volts = 0.3 + 0.025 * i;
    let [low, high] = [0, 1];
    for (let step = 0; step < 80; step++) {
      const middle = (low + high) / 2;
      [low, high] = voltage(middle) < volts ? [middle, high] : [low, middle];
    }
    return [volts, low * (1 + 0.03 * random.normal())];
  });
}

/** Debye's heat capacity of a mole of atoms, and that of a metal's electrons. */
function heatCapacity(random: Random): Row[] {
  return Array.from({ length: 40 }, (_, i) => {
    const T = Number((2 * 150 ** (i / 39)).toPrecision(3));
    const modes = integrate((u) => (u * u) ** 2 / (2 * Math.sinh(u / 2)) ** 2, 0, 315 / T);
    return [T, (9 * 8.314 * (T / 315) ** 3 * modes + 7e-4 * T) * (1 + 0.02 * random.normal())];
  });
}

/** A → B → C from 2 mol/l of A, in closed form. Only A and C are measured. */
function kinetics(random: Random): Row[] {
  const [k1, k2] = [0.12, 0.045];
  return Array.from({ length: 26 }, (_, i) => {
    const t = 4 * i;
    const [a, b] = [2 * Math.exp(-k1 * t), (2 * k1 * (Math.exp(-k1 * t) - Math.exp(-k2 * t))) / (k2 - k1)];
    return [t, a + 0.03 * random.normal(), 2 - a - b + 0.03 * random.normal()];
  });
}

/** An oral dose every 12 hours, in two subjects. One compartment is linear, so the curves of the doses add up. */
function dosing(random: Random): Row[] {
  const [ka, V] = [1.1, 35];
  const [doseTimes, sampleTimes] = [
    [0, 12, 24, 36],
    [0.5, 1, 2, 4, 7, 11, 14, 23, 26, 35, 37, 38, 41, 48, 60],
  ];
  return Object.entries({ S1: [200, 4], S2: [300, 7] }).flatMap(([subject, [dose, clearance]]) => {
    const ke = clearance / V;
    const after = (t: number): number =>
      t < 0 ? 0 : (dose * ka * (Math.exp(-ke * t) - Math.exp(-ka * t))) / (V * (ka - ke));
    const level = (t: number): number => doseTimes.reduce((sum, given) => sum + after(t - given), 0);
    return [...doseTimes, ...sampleTimes]
      .sort((a, b) => a - b)
      .map((t) =>
        doseTimes.includes(t) ? [subject, t, dose, ""] : [subject, t, "", level(t) + 0.15 * random.normal()],
      );
  });
}

write("decay", "t,counts,err", decay(new Random(1)));
write("spectrum", "wavelength,intensity", spectrum(new Random(2)));
write("peak-events", "mass", peakEvents(new Random(3)));
write("dose-response", "compound,dose,response", doseResponse(new Random(4)));
write("impedance", "f,Zre,Zim", impedance(new Random(5)));
write("fluorescence", "t,counts,irf", fluorescence(new Random(6)));
write("diode", "V,I", diode(new Random(7)));
write("heat-capacity", "T,C", heatCapacity(new Random(8)));
write("kinetics", "t,A,C", kinetics(new Random(9)));
write("dosing", "subject,hour,amt,conc", dosing(new Random(10)));
