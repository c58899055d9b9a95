// Writes known numbers, percentages and dates as people spell them. It shares no code with what reads them.
import type { SeededRandom } from "./seeded-random.js";

/** A number, or a date as ISO text. */
export type Value = number | string;
export type SpelledType = "integer" | "number" | "percent" | "date" | "datetime";

interface Cell {
  readonly text: string;
  /** Null for a missing cell. */
  readonly value: Value | null;
}

export interface SpelledColumn {
  readonly type: SpelledType;
  readonly cells: readonly Cell[];
  /** For a column that is settled only after the sampled rows: the option that settles it beforehand. */
  readonly option?: readonly [name: string, value: string];
}

interface Style {
  /** Any cell, which may read in two ways. */
  any(): Cell;
  /** A cell that shows how the column is read. */
  deciding(): Cell;
}

const MISSING = ["", "NA", "n/a", "null", "-", "--", "—", "#N/A"];
const MONTHS = "January February March April May June July August September October November December".split(" ");
const SAMPLED_ROWS = 1000;

const two = (value: number) => String(value).padStart(2, "0");
const grouped = (digits: string, mark: string) => digits.replace(/\B(?=(\d{3})+$)/g, mark);

function numberStyle(random: SeededRandom, type: SpelledType): Style {
  const mark = random.pick([".", ","]);
  const thousands = random.pick(["", mark === "." ? "," : ".", "'", "\u00a0"]);
  // Without cents, CNY872 may as well be an ID.
  const currencies = ["$#", "# €", "CHF #", ...(type === "integer" ? [] : ["CNY#"])];
  const unit = random.pick(type === "percent" ? ["#%", "# %"] : ["#", "#", "#", ...currencies]);
  const negative = random.pick(unit === "#" ? ["-#", "−#", "(#)", "#-", "# DR"] : ["-#"]);
  const cell = (whole: number, decimals: string): Cell => {
    const digits = grouped(String(whole), thousands) + (decimals && mark + decimals);
    const isNegative = whole > 0 && random.oneIn(3);
    const signed = isNegative ? negative.replace("#", digits) : digits;
    const value = Number(`${isNegative ? "-" : ""}${whole}.${decimals}0e${type === "percent" ? -2 : 0}`);
    return { text: unit.replace("#", () => signed), value };
  };
  const decimals = () => (type === "integer" ? "" : String(1000 + random.below(1000)).slice(1, 1 + random.below(4)));
  return {
    any: () => cell(random.below(10 ** (1 + random.below(6))), decimals()),
    deciding: () => (type === "integer" ? cell(1_000_000 + random.below(999), "") : cell(random.below(99), "25")),
  };
}

type Layout = (year: number, month: number, day: number) => string;

const DAY_FIRST: Layout = (y, m, d) => `${two(d)}/${two(m)}/${y}`;
const MONTH_FIRST: Layout = (y, m, d) => `${m}/${d}/${y}`;
const LAYOUTS: readonly Layout[] = [
  (y, m, d) => `${y}-${two(m)}-${two(d)}`,
  (y, m, d) => `${y}/${two(m)}/${two(d)}`,
  (y, m, d) => `${two(d)}.${two(m)}.${y}`,
  (y, m, d) => `${d} ${MONTHS[m - 1].slice(0, 3)} ${y}`,
  DAY_FIRST,
  MONTH_FIRST,
];
const DAY_ONLY_LAYOUTS: readonly Layout[] = [
  (y, m, d) => `${MONTHS[m - 1]} ${d}, ${y}`,
  (y, m, d) => `${two(d)}${MONTHS[m - 1].slice(0, 3)}${y}`,
  (y, m, d) => `${y}.${two(m)}.${two(d)}.`,
  (y, m, d) => `${y}年${m}月${d}日`,
];

function dateStyle(random: SeededRandom, type: SpelledType, layout: Layout, lastDay = 28): Style {
  const cell = (day: number): Cell => {
    const [year, month] = [1990 + random.below(40), 1 + random.below(12)];
    const [text, value] = [layout(year, month, day), `${year}-${two(month)}-${two(day)}`];
    if (type === "date") return { text, value };
    const time = `${two(random.below(24))}:${two(random.below(60))}:${two(1 + random.below(59))}`;
    return { text: `${text} ${time}`, value: `${value}T${time}` };
  };
  return { any: () => cell(1 + random.below(lastDay)), deciding: () => cell(13 + random.below(16)) };
}

function missingCell(random: SeededRandom): Cell {
  return { text: random.pick(MISSING), value: null };
}

function someCells(random: SeededRandom, length: number, style: Style): Cell[] {
  return Array.from({ length }, () => (random.oneIn(6) ? missingCell(random) : style.any()));
}

/** A short column, with its deciding cell anywhere. */
export function spelledColumn(random: SeededRandom, type: SpelledType): SpelledColumn {
  const layouts = type === "date" ? [...LAYOUTS, ...DAY_ONLY_LAYOUTS] : LAYOUTS;
  const style = type.startsWith("date") ? dateStyle(random, type, random.pick(layouts)) : numberStyle(random, type);
  const cells = someCells(random, 4 + random.below(12), style);
  cells.splice(random.below(cells.length + 1), 0, style.deciding());
  return { type, cells };
}

/** Each cell of the sample is missing or reads in two ways, as `1.250` or `01/02/2024`. */
export function lateColumn(random: SeededRandom, type: "number" | "date"): SpelledColumn {
  const column = (style: Style, option: SpelledColumn["option"]): SpelledColumn => {
    const sampled = random.oneIn(4) ? { ...style, any: () => missingCell(random) } : style;
    const early = [...someCells(random, SAMPLED_ROWS, sampled), ...someCells(random, 20, style)];
    const cells = [...early, style.deciding(), ...someCells(random, 3, style)];
    return { type, cells, option };
  };
  if (type === "date") {
    const order = random.pick(["dmy", "mdy"]);
    const separator = random.pick(["/", "-", "."]);
    const layout: Layout = (...date) => (order === "dmy" ? DAY_FIRST : MONTH_FIRST)(...date).replaceAll("/", separator);
    return column(dateStyle(random, type, layout, 12), ["--date-order", order]);
  }
  const [written, mark] = [random.pick([".", ","]), random.pick([".", ","])];
  const any = (): Cell => {
    const units = 1000 + random.below(99_000);
    return { text: grouped(String(units), written), value: written === mark ? units / 1000 : units };
  };
  return column({ any, deciding: () => ({ text: `7${mark}25`, value: 7.25 }) }, ["--decimal-mark", mark]);
}
