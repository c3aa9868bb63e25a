const PREFIX = "[afpnuµμmcdhkKMGT]?";
const SYMBOL =
  "m|g|s|A|K|mol|Hz|N|Pa|J|W|C|V|F|Ω|Ω|[oO]hms?|S|Wb|T|H|lm|lx|Bq|Gy|Sv|[lL]|M|eV|bar|Torr|rad|sr|Da|Jy|pc|cal|Wh";
const WORD =
  "secs?|(?:milli|micro|nano)?(?:second|met(?:er|re)|gram|volt|amp(?:ere)?|watt)s?|min(?:ute)?s?|hours?|hrs?|h|d|days?|" +
  "Seconds?|Volts?|Sequence|TS|RN|weeks?|years?|yr|[Dd]eg(?:ree)?s? ?[CF]?|[°º] ?[CF]?|℃|kelvin|celsius|newtons?|counts?|cts|cp[sm]|ppm|ppb|rpm|dB[mV]?|psi|atm|" +
  "mmHg|in|ft|lbs?|oz|mph|Å|mag|px|a\\.? ?u\\.?|arb\\.?(?: units?)?|units?|none|OD|[RA]FU|RLU|USD|EUR|GBP|[%‰]|\\p{Sc}";
const POWER = "(?:\\^?-?[1-4]|[⁻¹²³]+)?";
const FACTOR = `(?:${PREFIX}(?:${SYMBOL})|${WORD})${POWER}`;
const LONGEST_UNIT = 30;

let unitPattern: RegExp | undefined;

/** Whether a text is a unit of measurement, such as `ms`, `°C`, `km/h` or `counts`. */
export function isUnit(text: string): boolean {
  unitPattern ??= new RegExp(`^(?:1?/)?${FACTOR}(?:[/·* ]${FACTOR}){0,4}$`, "u");
  return text.length <= LONGEST_UNIT && unitPattern.test(text);
}
