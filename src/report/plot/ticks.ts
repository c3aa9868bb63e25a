import { ticks as roundSteps, tickStep } from "d3-array";
import { utcTicks } from "d3-time";
import { powerOfTen, roundAt, significant, typeset } from "../../format-number.js";
import type { Axis, Range } from "./figure.js";

export interface Tick {
  readonly value: number;
  /** Empty for a minor tick. */
  readonly label: string;
}

export interface Ticks {
  readonly ticks: readonly Tick[];
  /** What the labels have in common, to follow the axis's own label: a power of ten, an offset, a day. */
  readonly suffix: string;
}

/** Labels of more digits than this are written as differences from a round number. */
const LONGEST_LABEL = 7;

/** About `count` labelled ticks at round values. */
export function ticksOf(axis: Axis, range: Range, count: number): Ticks {
  if (axis.names) {
    const stride = Math.ceil(axis.names.length / count);
    return {
      ticks: axis.names.map((label, value) => ({ value, label })).filter((_, k) => k % stride === 0),
      suffix: "",
    };
  }
  const [low, high] = [Math.min(...range), Math.max(...range)];
  if (axis.kind === "date" && Math.max(-low, high) < 2e11 && high - low > 0.01) return dateTicks(low, high, count);
  const { zeroAt } = axis;
  if (zeroAt !== undefined) {
    const { ticks } = logTicks(low, high, count - 1);
    return { ticks: [{ value: zeroAt, label: "0" }, ...ticks.filter(({ value }) => value > 3.5 * zeroAt)], suffix: "" };
  }
  return axis.kind === "log" && high / low >= 8 ? logTicks(low, high, count) : linearTicks(low, high, count);
}

const powerOf = (value: number): number => Math.floor(Math.log10(value) + 1e-9);

function linearTicks(low: number, high: number, count: number): Ticks {
  const place = powerOf(tickStep(low, high, count));
  const leading = powerOf(Math.max(-low, high));
  if (!Number.isFinite(place)) return { ticks: [], suffix: "" };
  if (leading - place >= LONGEST_LABEL) {
    const { offset, power } = roundestNear(low, high, leading);
    const written =
      leading < 15 && power > -7 ? roundAt(Math.abs(offset), power, 0) : significant(Math.abs(offset), 15);
    const { ticks, suffix } = linearTicks(low - offset, high - offset, count);
    return {
      ticks: ticks.map(({ value, label }) => ({ value: value + offset, label })),
      suffix: ` ${offset > 0 ? "−" : "+"} ${typeset(written)}${suffix}`,
    };
  }
  const exponent = leading < -3 || (leading > 4 && place > 2) ? leading : 0;
  const label = (value: number): string => typeset({ digits: roundAt(value, place, exponent).digits, exponent: 0 });
  const ticks = roundSteps(low, high, count).map((value) => ({ value, label: label(value) }));
  if (ticks.length < 2) return linearTicks(low, high, count + 1);
  return { ticks, suffix: exponent === 0 ? "" : ` (×${powerOfTen(exponent)})` };
}

/** The multiple of the highest power of ten, from `power` down, that is no further from a range than that is wide. */
function roundestNear(low: number, high: number, power: number): { offset: number; power: number } {
  const offset = Number(`${Math.round(low / 10 ** power)}e${power}`);
  return Math.max(low - offset, offset - high) > high - low ? roundestNear(low, high, power - 1) : { offset, power };
}

function logTicks(low: number, high: number, count: number): Ticks {
  const decades = Math.log10(high) - Math.log10(low);
  const stride = Math.max(1, Math.round(tickStep(0, decades, count + 1)));
  const labelled = decades < 2 || 3 * decades <= count ? [1, 2, 5] : [1];
  const isPlain = low > 1e-4 && high < 1e5;
  const ticks: Tick[] = [];
  for (let power = Math.max(-323, powerOf(low)); power <= Math.min(308, powerOf(high)); power++) {
    for (let digit = 1; digit <= (stride > 1 ? 1 : 9); digit++) {
      const value = Number(`${digit}e${power}`);
      const isLabelled = power % stride === 0 && labelled.includes(digit);
      if (value < low || value > high || (stride > 10 && !isLabelled)) continue;
      const label = isPlain ? String(value) : `${digit === 1 ? "" : `${digit}×`}${powerOfTen(power)}`;
      ticks.push({ value, label: isLabelled ? label : "" });
    }
  }
  return { ticks, suffix: "" };
}

/** Where an ISO time can be cut: after the year, month, day, minute, second and millisecond. */
const ISO_CUTS = [4, 7, 10, 16, 19, 23];
const ISO_ORIGIN = "0000-01-01T00:00:00.000Z";
const ISO_DAY = 10;

function dateTicks(low: number, high: number, count: number): Ticks {
  const dates = utcTicks(new Date(1000 * low), new Date(1000 * high), count);
  if (dates.length < 2) return dateTicks(low, high, count + 1);
  const texts = dates.map((date) => date.toISOString());
  const cut = ISO_CUTS.find((end) => texts.every((text) => text.slice(end) === ISO_ORIGIN.slice(end))) ?? 0;
  const showsDay = (text: string): boolean => cut <= ISO_DAY || text.endsWith(ISO_ORIGIN.slice(ISO_DAY));
  const ticks = texts.map((text, k) => ({
    value: dates[k].getTime() / 1000,
    label: showsDay(text) ? text.slice(0, Math.min(cut, ISO_DAY)) : text.slice(ISO_DAY + 1, cut),
  }));
  if (cut <= ISO_DAY) return { ticks, suffix: "" };
  return { ticks, suffix: texts.some(showsDay) ? " (UTC)" : ` (UTC on ${texts[0].slice(0, ISO_DAY)})` };
}
