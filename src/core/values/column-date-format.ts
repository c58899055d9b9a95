// Writes dates in the layout that a column's own cells have.
import type { Row } from "../table/index.js";
import type { DateColumn } from "./date-column.js";
import { MONTH_NAMES, instantOf, isoDate, type DateValue } from "./date-syntax.js";

type Part = "year" | "month" | "day";
type DateWriter = (date: DateValue) => string;

interface Example {
  /** The three parts of the day with the two marks between them. */
  readonly pieces: readonly string[];
  readonly time: string;
  readonly date: DateValue;
}

const DAY_PIECES = /^(\d+|[a-z]+)([^a-z\d]+)(\d+|[a-z]+)([^a-z\d]+)(\d+)(.*)$/is;
const ORDERS: readonly (readonly Part[])[] = [
  ["day", "month", "year"],
  ["month", "day", "year"],
  ["year", "month", "day"],
];

const two = (number: number): string => String(number).padStart(2, "0");

function partWriter(part: Part, pieces: readonly string[], isPadded: boolean): DateWriter {
  const [first = ""] = pieces;
  if (part === "year") return ({ year }) => (first.length === 2 ? two(year % 100) : String(year).padStart(4, "0"));
  if (part === "day" || /\d/.test(first)) return (date) => (isPadded ? two(date[part]) : String(date[part]));
  const length = pieces.some((name) => name.length > 4) ? undefined : 3;
  return ({ month }) => MONTH_NAMES[month - 1]!.slice(0, length);
}

function dayWriter(examples: readonly Example[], order: readonly Part[]): DateWriter {
  const piecesAt = (slot: number): string[] => examples.map(({ pieces }) => pieces[2 * slot]!);
  const hasBareDigit = examples.some(({ pieces }) => pieces.some((piece) => /^\d$/.test(piece)));
  const [a, b, c] = order.map((part, slot) => {
    const isPadded = !hasBareDigit || piecesAt(slot).some((piece) => piece.startsWith("0"));
    return partWriter(part, piecesAt(slot), isPadded);
  }) as [DateWriter, DateWriter, DateWriter];
  const [, firstMark, , secondMark] = examples[0]!.pieces;
  return (date) => a(date) + firstMark + b(date) + secondMark + c(date);
}

function timeWriter(example: string): DateWriter {
  const [, gap = " ", hours = "00", seconds, decimals = "", tail = ""] =
    /^(\D+)(\d+):\d\d(:\d\d)?(?:[.,](\d+))?(.*)$/s.exec(example) ?? [];
  const hasHalves = /[ap]m/i.test(tail);
  return ({ hour, minute, second, fraction }) => {
    const digits = fraction.padEnd(decimals.length, "0");
    const clock = `${String(hasHalves ? hour % 12 || 12 : hour).padStart(hours.length, "0")}:${two(minute)}`;
    const rest = seconds || second > 0 || digits ? `:${two(second)}${digits && `.${digits}`}` : "";
    const half = (old: string): string => (hour < 12 ? "aA" : "pP")[Number(old < "a")]!;
    return gap + clock + rest + tail.replace(/[ap](?=m)/i, half);
  };
}

/** Converts the date to the example's UTC offset, which the layout keeps. */
function onClockOf(example: DateValue, date: DateValue): DateValue {
  const shift = instantOf({ ...example, offset: undefined }) - instantOf(example);
  const clock = new Date(instantOf({ ...date, fraction: "" }) + Math.round(shift));
  const day = { year: clock.getUTCFullYear(), month: clock.getUTCMonth() + 1, day: clock.getUTCDate() };
  return { ...date, ...day, hour: clock.getUTCHours(), minute: clock.getUTCMinutes() };
}

/** A date that would not read back the same in the column's layout, such as 1950 in two digits, is written as ISO. */
export function columnDateFormatter(column: DateColumn, sample: readonly Row[]): DateWriter {
  const all = sample.flatMap((row): Example[] => {
    const match = column.parse(row) === "date" ? DAY_PIECES.exec(row.text(column.index).trim()) : null;
    return match ? [{ pieces: match.slice(1, 6), time: match[6]!, date: column.value! }] : [];
  });
  const examples = all.filter(({ pieces }) => pieces[1] === all[0]!.pieces[1]);
  if (examples.length === 0) return isoDate;
  const fits = (write: DateWriter): number =>
    examples.filter(({ pieces, date }) => write(date) === pieces.join("")).length;
  const orders = column.dateOrder === "mdy" ? [ORDERS[1]!, ...ORDERS] : ORDERS;
  const writeDay = orders.map((order) => dayWriter(examples, order)).reduce((a, b) => (fits(b) > fits(a) ? b : a));
  const timed = examples.find(({ date }) => date.hasTime);
  const writeTime = timeWriter(timed?.time ?? "");
  return (date) => {
    const local = date.hasTime && timed ? onClockOf(timed.date, date) : date;
    const text = writeDay(local) + (date.hasTime ? writeTime(local) : "");
    return column.parseText(text) === "date" && instantOf(column.value!) === instantOf(date) ? text : isoDate(date);
  };
}
