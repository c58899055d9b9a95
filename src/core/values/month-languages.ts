// The month names of the languages that `Intl` knows. A language's names are fetched when they are first needed.

/** These are asked first, so that most columns never pay for the others. */
const COMMON = "en de fr es pt it nl sv da nb fi pl cs sk hr sl hu ro tr ru uk el id".split(" ");
/** `Intl` does not list its languages, and trying every code of three letters takes most of a second. */
const LONG_CODES =
  "agq ars asa ast bas bem bez bgc bho blo brx bua luy ccp ceb cgg chr ckb syr csw dav doi dje dsb dua dyo " +
  "ebu ewo fil fur gaa kok gsw guz haw hsb jgo jmc kab kam kde kea kgp khq kkj kln ksb ksf ksh kxv lag lij " +
  "lkt lmo lrc luo mai mas mer mfe mgh mgo mni mua raj mzn naq nds nmg nnh nqo nso nus nyn pcm pms prg rof " +
  "rwk sah saq sat sbp scn seh ses shi shn smn szl teo tok twq tyv tzm vai vec vmw vun wae xnr xog yav yrl " +
  "yue zgh";
const SCRIPTS_AND_REGIONS = "sr-Latn uz-Cyrl az-Cyrl bs-Cyrl de-AT es-PE ar-SY ar-DZ ar-MA".split(" ");

/** Languages inflect a month beside a day, and put words such as "de" around it. */
const LAYOUTS: readonly Intl.DateTimeFormatOptions[] = [
  { year: "numeric", month: "long", day: "numeric" },
  { year: "numeric", month: "short", day: "numeric" },
  { year: "numeric", month: "long" },
  { year: "numeric", month: "short" },
  { month: "short" },
];
/** Spreadsheets shorten März in a way of their own. */
const GERMAN_SHORT_MARCH = "mrz";
/** Numbers and words. Vietnamese months have a number in their name. An ending such as that of `1er` belongs to the day. */
export const DATE_TOKENS = /(?:tháng|thg) \d\d?|(\d+)(?:er\b|\.?[ºª])?|[\p{L}\p{M}]+/giu;
const GREGORIAN = { timeZone: "UTC", calendar: "gregory", numberingSystem: "latn" } as const;

const monthsByLanguage = new Map<string, ReadonlyMap<string, number>>();
const weekdaysByLanguage = new Map<string, ReadonlySet<string>>();
let otherLanguages: readonly string[] | undefined;

/** Words as they are looked up: in lower case, and without accents, spaces or punctuation. */
export function foldedName(words: string): string {
  return words
    .toLowerCase()
    .normalize("NFD")
    .replace(/[\u0300-\u036f]|[^\p{L}\p{M}\d]/gu, "")
    .replaceAll("ı", "i");
}

/** The folded words of a date in each month. `formatToParts` is not used, as it crashes V8 for some languages. */
function wordsByMonth(language: string, layout: Intl.DateTimeFormatOptions): string[][] {
  const format = new Intl.DateTimeFormat(language, { ...layout, ...GREGORIAN });
  return Array.from({ length: 12 }, (_, month) => {
    const tokens = [...format.format(Date.UTC(2024, month, 15)).matchAll(DATE_TOKENS)];
    return tokens.flatMap(([token, digits]) => (digits === undefined ? foldedName(token) : []));
  });
}

function fetchMonths(language: string): ReadonlyMap<string, number> {
  const names: [name: string, month: number][] = language === "de" ? [[GERMAN_SHORT_MARCH, 3]] : [];
  // The words around the name, such as "de … de", with a bar in its place.
  const frames = new Set(["|"]);
  for (const layout of LAYOUTS) {
    const dates = wordsByMonth(language, layout);
    const isInAll = (word: string): boolean => dates.every((words) => words.includes(word));
    dates.forEach((words, at) => {
      const [from, to] = [words.findIndex((word) => !isInAll(word)), words.findLastIndex((word) => !isInAll(word)) + 1];
      if (from < 0) return;
      names.push([words.slice(from, to).join(""), at + 1]);
      frames.add(`${words.slice(0, from).join("")}|${words.slice(to).join("")}`);
    });
  }
  // Without their accents, the names of two months may be the same. Such a name is left out.
  const clear = names.filter(([name, month]) => !names.some((other) => other[0] === name && other[1] !== month));
  return new Map([...frames].flatMap((frame) => clear.map(([name, month]) => [frame.replace("|", name), month])));
}

/** The number of the month with that folded name, from 1. */
export function monthIn(language: string, name: string): number | undefined {
  let months = monthsByLanguage.get(language);
  if (!months) monthsByLanguage.set(language, (months = fetchMonths(language)));
  return months.get(name);
}

export function isWeekdayIn(language: string, name: string): boolean {
  let names = weekdaysByLanguage.get(language);
  if (!names) {
    const all = (["long", "short"] as const).flatMap((weekday) => {
      const format = new Intl.DateTimeFormat(language, { weekday, ...GREGORIAN });
      return [1, 2, 3, 4, 5, 6, 7].map((day) => foldedName(format.format(Date.UTC(2024, 0, day))));
    });
    weekdaysByLanguage.set(language, (names = new Set(all)));
  }
  return names.has(name);
}

export function isCommonLanguage(language: string): boolean {
  return COMMON.includes(language);
}

function lessCommonLanguages(): readonly string[] {
  const letters = "abcdefghijklmnopqrstuvwxyz".split("");
  const shortCodes = letters.flatMap((first) => letters.map((second) => first + second));
  const all = Intl.DateTimeFormat.supportedLocalesOf([...shortCodes, ...LONG_CODES.split(" "), ...SCRIPTS_AND_REGIONS]);
  return all.filter((language) => !isCommonLanguage(language));
}

/** The common languages that pass the test, or else the others that do. */
export function languagesWhere(fits: (language: string) => boolean): readonly string[] {
  const common = COMMON.filter(fits);
  return common.length > 0 ? common : (otherLanguages ??= lessCommonLanguages()).filter(fits);
}
