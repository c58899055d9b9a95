// Learns the language of a column's month names, and puts its dates into English for `date-syntax.ts`.
import type { MonthLanguage } from "../table/index.js";
import { MONTH_NAMES, plainDateText } from "./date-syntax.js";
import { DATE_TOKENS, foldedName, isCommonLanguage, isWeekdayIn, languagesWhere, monthIn } from "./month-languages.js";

export interface Translation {
  /** Such as `3 March 2024 14:30` or `March 2024`. */
  readonly text: string;
  readonly month: string;
  /** Another month that the name may mean, while the column fits languages that disagree about it. */
  readonly otherMonth: string | undefined;
}

interface Parts {
  readonly words: readonly string[];
  /** How many of the words stand before the first number, and so may be a weekday. */
  readonly leading: number;
  readonly day: string | undefined;
  readonly year: string;
  readonly time: string;
}

const YEAR = /^(?:1[5-9]|2[01])\d\d$/;
/** Only a cell with such a year, or like `03-Okt-24` or `3. Okt 24`, is worth the cost of asking `Intl`. */
const MAY_BE_DATE = /(?<!\d)(?:1[5-9]|2[01])\d\d(?!\d)|^\d\d?(?:[-/]|\. ?)\p{L}[\p{L}\p{M}]+\.?[-/ ]\d\d(?!\d)/u;
const DATE_CHARACTERS = /^(?:[\p{L}\p{M}\d .,/'’׳،་།॰․-]|\u200c|\([ae]\))+$/u;
const TIME = /(?:,| um| à| a las| às| alle| om| kl\.| klo| в| o)? (\d\d?:\d\d.*?)(?: Uhr)?$/;
/** Words that often fill a column beside a year, and name a month in no language. */
const LABEL = /^(?:spring|summer|fall|autumn|winter|budget|actuals?|forecast|plan|total|year|week|classof|season)$/;
const MAX_WORDS = 6;
/** Up to this many words that name no month are remembered, since every language is asked about each. */
const MAX_REFUSED = 200;

function partsOf(cell: string): Parts | undefined {
  if (cell.length > 60 || !MAY_BE_DATE.test(cell)) return undefined;
  const text = plainDateText(cell).normalize("NFC");
  const clock = TIME.exec(text);
  const date = clock ? text.slice(0, clock.index) : text;
  if (!DATE_CHARACTERS.test(date)) return undefined;
  const words: string[] = [];
  const numbers: string[] = [];
  let leading = 0;
  for (const [token, digits] of date.matchAll(DATE_TOKENS)) {
    if (digits === undefined) words.push(foldedName(token));
    else if (numbers.push(digits) === 1) leading = words.length;
  }
  const [year, day, extra] = YEAR.test(numbers[0] ?? "") ? numbers : numbers.toReversed();
  if (year === undefined || extra !== undefined || words.length === 0 || words.length > MAX_WORDS) return undefined;
  // A month alone needs a space, as SET2024 and INV-2024 are IDs.
  const isWhole = day === undefined ? !clock && date.includes(" ") : day.length <= 2;
  if (!isWhole || /^[a-z]{0,2}$/.test(words.join("")) || LABEL.test(words.join(""))) return undefined;
  return { words, leading, day, year, time: clock ? ` ${clock[1]}` : "" };
}

/** Whether a cell could be a date in some language. This does not ask `Intl`. */
export function hasDateShape(cell: string): boolean {
  return partsOf(cell) !== undefined;
}

export class ColumnLanguage {
  /** Undefined while no cell had a month name that needs translating. */
  known: MonthLanguage | undefined;
  private refused: Set<string> | undefined;

  constructor(
    known: MonthLanguage | undefined,
    private readonly conclude: (conclusion: string) => void = () => undefined,
  ) {
    this.known = known;
  }

  /** Whether the only name so far may be a word by chance: `Pro 2020` is December in Czech. */
  get isDoubtful(): boolean {
    const { names = [], languages = [] } = this.known ?? {};
    return names.length === 1 && (names[0]!.length <= 3 || !languages.some(isCommonLanguage));
  }

  /** Undefined unless the cell has a date's shape, and one language has its month and all earlier ones. */
  translate(cell: string): Translation | undefined {
    const parts = partsOf(cell);
    const name = parts && this.monthName(parts);
    if (!parts || name === undefined) return undefined;
    const [month, otherMonth] = new Set(
      this.known!.languages.map((language) => MONTH_NAMES[monthIn(language, name)! - 1]!),
    );
    return { text: `${parts.day ?? ""} ${month} ${parts.year}${parts.time}`.trim(), month: month!, otherMonth };
  }

  private monthName({ words, leading, day }: Parts): string | undefined {
    const name = words.join("");
    if (day !== undefined && leading > 0 && leading < words.length) {
      const [weekday, rest] = [words.slice(0, leading).join(""), words.slice(leading).join("")];
      if (this.learn(rest, weekday)) return rest;
    }
    return this.learn(name) ? name : undefined;
  }

  private learn(name: string, weekday?: string): boolean {
    const { names = [], languages = [] } = this.known ?? {};
    const hasWeekday = (language: string): boolean => weekday === undefined || isWeekdayIn(language, weekday);
    if (names.includes(name) && languages.some(hasWeekday)) return true;
    const key = `${weekday} ${name}`;
    if (this.refused?.has(key)) return false;
    const all = [...new Set([name, ...names])];
    const fitting = languagesWhere((language) => all.every((one) => monthIn(language, one)) && hasWeekday(language));
    if (fitting.length === 0) {
      this.refused ??= new Set();
      if (this.refused.size < MAX_REFUSED) this.refused.add(key);
      return false;
    }
    if (fitting.join() !== languages.join()) this.conclude(fitting.join());
    this.known = { names: all, languages: fitting };
    return true;
  }
}
