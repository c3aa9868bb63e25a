/** The order of day, month and year in a date written in figures only, such as 01/02/2024. */
export type DateOrder = "dmy" | "mdy" | "ymd";

const MONTHS = "january february march april may june july august september october november december".split(" ");
const ZONE = String.raw`(?: ?(Z|UTC|GMT))?(?: ?([+-])(\d\d):?(\d\d)?)?(?: \([a-z ]+\))?`;
const TIME = String.raw`(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?(?:\s?([ap])\.?m\.?)?`;
const TIME_OF_DATE = new RegExp(String.raw`(?:T|_|,?\s{1,3})${TIME}${ZONE}$`, "i");
const TIME_ALONE = new RegExp(`^${TIME}$`, "i");
const DURATION = /^(?:(\d+):(?=\d\d:))?(\d+):([0-5]\d(?:[.,]\d+)?)$/;
/** As pandas and Python write durations. */
const WITH_DAYS = /^(-?\d+) days?,? \+?(\d+:[0-5]\d:[0-5]\d(?:\.\d+)?)$/;
/** C's ctime puts the year last. */
const CTIME = /^(.+?) +(\d\d?) (\d\d:\d\d:\d\d(?: UTC| GMT)?) (\d{4})$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;
const IN_FIGURES = /^(\d{4}|\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d?)$/;
const YEAR_AND_MONTH = /^(\d{4})[-/](\d\d)$/;
const DAY_FIRST = /^(?:(?<day>\d\d?)(?:st|nd|rd|th|\.)?[- /]?)?(?<month>[a-z]{3,9})\.?,?[- /]?(?<year>\d{4}|\d\d)$/i;
const MONTH_FIRST = /^(?<month>[a-z]{3,9})\.?[- /](?<day>\d\d?)(?:st|nd|rd|th)?,?[- /](?<year>\d{4}|\d\d)$/i;
const YEAR_FIRST = /^(?<year>\d{4})[- /](?<month>[a-z]{3,9})[- /](?<day>\d\d?)$/i;
const LONGEST_DATE = 80;

const decimal = (text = "0"): number => Number(text.replace(",", "."));

function midnight(yearText: string, month: number, day: number): number | undefined {
  // Two-digit years follow POSIX: 69 is 1969, and 68 is 2068.
  const year = Number(yearText) + (yearText.length > 2 ? 0 : Number(yearText) < 69 ? 2000 : 1900);
  if (yearText.length < 2 || year < 100 || month < 1 || month > 12 || day < 1) return undefined;
  const time = Date.UTC(year, month - 1, day);
  return day <= 28 || time < Date.UTC(year, month, 1) ? time / 1000 : undefined;
}

function dayInFigures([, first, , second, third]: RegExpExecArray, order?: DateOrder): number | undefined {
  if (first.length === 4 || order === "ymd") return midnight(first, Number(second), Number(third));
  if (order === "dmy") return midnight(third, Number(second), Number(first));
  return order === "mdy" ? midnight(third, Number(first), Number(second)) : undefined;
}

function dayInWords(text: string): number | undefined {
  const parts = (DAY_FIRST.exec(text) ?? MONTH_FIRST.exec(text) ?? YEAR_FIRST.exec(text))?.groups;
  // "Mar-24" may be a day of March or a month of 2024.
  if (parts === undefined || (parts.day === undefined && parts.year.length < 4)) return undefined;
  const month = MONTHS.findIndex((name) => name.startsWith(parts.month.toLowerCase())) + 1;
  return midnight(parts.year, month, Number(parts.day ?? 1));
}

function readDay(text: string, order?: DateOrder): number | undefined {
  const figures = IN_FIGURES.exec(text);
  if (figures) return dayInFigures(figures, order);
  const month = YEAR_AND_MONTH.exec(text);
  return month ? midnight(month[1], Number(month[2]), 1) : dayInWords(text);
}

function secondsOfDay([, hours, minutes, seconds, half]: RegExpExecArray): number | undefined {
  if (Number(hours) > (half ? 12 : 24) || Number(minutes) > 59 || decimal(seconds) >= 61) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  return hour * 3600 + Number(minutes) * 60 + decimal(seconds);
}

/**
 * A date, with or without a time, as seconds since 1970. Unless it names its own, its zone is `zone` seconds ahead of UTC.
 * Without `order`, only forms with one reading are dates: ISO, and those that name the month.
 */
export function parseDate(cell: string, order?: DateOrder, zone = 0): number | undefined {
  if (cell.length < 6 || cell.length > LONGEST_DATE) return undefined;
  const text = cell.includes(" ") ? cell.replace(CTIME, "$1 $2 $4 $3") : cell;
  const time = TIME_OF_DATE.exec(text);
  const day = readDay(text.slice(0, time?.index).replace(WEEKDAY, ""), order);
  if (day === undefined) return undefined;
  if (time === null) return day - zone;
  const seconds = secondsOfDay(time);
  const [utc, sign, hours, minutes] = time.slice(5);
  const offset = sign ? offsetOf(sign, hours, minutes) : utc ? 0 : zone;
  return seconds === undefined ? undefined : day - offset + seconds;
}

function offsetOf(sign: string, hours: string, minutes = "0"): number {
  return (sign === "+" ? 60 : -60) * (Number(hours) * 60 + Number(minutes));
}

/** The seconds ahead of UTC of the zone in a column's name, such as `Time, GMT+02:00`. 0 if it names none. */
export function zoneIn(name: string): number {
  const zone = /(?<![a-z])(?:GMT|UTC) ?([-+−]) ?(\d\d?)(?::?([0-5]\d))?(?![\d.,]?\d)/i.exec(name);
  return zone ? offsetOf(zone[1], zone[2], zone[3]) : 0;
}

/** A time of day or a duration, in seconds. `12:30` is hours and minutes; `12:30.5` is minutes and seconds. */
export function parseClock(text: string): number | undefined {
  const days = WITH_DAYS.exec(text);
  if (days) return 86_400 * Number(days[1]) + (parseClock(days[2]) ?? NaN);
  const duration = DURATION.exec(text);
  if (duration === null) {
    const time = TIME_ALONE.exec(text);
    return time ? secondsOfDay(time) : undefined;
  }
  const [, hours, minutes, seconds] = duration;
  if (hours === undefined && seconds.length === 2) return Number(minutes) * 3600 + Number(seconds) * 60;
  return Number(hours ?? 0) * 3600 + Number(minutes) * 60 + decimal(seconds);
}
