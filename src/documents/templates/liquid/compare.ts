// Liquid's operators and sort order, which compare cells as numbers, dates or text.
import type { Operators } from "liquidjs";
import { compareDates, compareText, type DateValue, type Decimal } from "../../../core/values/index.js";
import { asDate, asNumber, isAbsent, isNumber, requireDate, requireNumber } from "./read-values.js";
import { Cell, isNil, isTrue, plain, Scalar, textOf } from "./values.js";

/** Liquid's `nil`, `empty` and `blank`, which have their own `equals` method. */
interface Keyword {
  equals(other: unknown): Iterator<unknown, unknown>;
}

function isKeyword(value: unknown): value is Keyword {
  return typeof (value as Partial<Keyword> | undefined)?.equals === "function";
}

/** Runs one of liquidjs's generators, which yield whatever they want resolved. */
export function resolved(value: unknown): unknown {
  const steps = value as Generator<unknown, unknown> | undefined;
  if (typeof steps?.next !== "function" || typeof steps.throw !== "function") return value;
  let step = steps.next();
  while (!step.done) step = steps.next(resolved(step.value));
  return resolved(step.value);
}

export function equals(a: unknown, b: unknown): boolean {
  if (isKeyword(a)) return resolved(a.equals(plain(b))) === true;
  if (isKeyword(b)) return equals(b, a);
  if (isNumber(a) || isNumber(b)) {
    const [left, right] = [asNumber(a), asNumber(b)];
    return left !== undefined && right !== undefined && left.compare(right) === 0;
  }
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, at) => equals(item, b[at]));
  return (a instanceof Scalar ? a.text : a) === (b instanceof Scalar ? b.text : b);
}

/** NaN if a value is missing, which makes every comparison false. */
function compare(a: unknown, b: unknown): number {
  if (isAbsent(a) || isAbsent(b)) return NaN;
  if (isNumber(a) || isNumber(b) || (asNumber(a) && asNumber(b))) return requireNumber(a).compare(requireNumber(b));
  const [left, right] = [asDate(a), asDate(b)];
  // If the template itself gives a date, the other side must be a date too.
  if ((left && right) ?? ((left && !(a instanceof Cell)) || (right && !(b instanceof Cell)))) {
    return compareDates(requireDate(a), requireDate(b));
  }
  return compareText(textOf(a), textOf(b));
}

interface SortKey {
  /** Numbers sort first, then dates, then other text, then missing values. */
  readonly rank: number;
  readonly number?: Decimal;
  readonly date?: DateValue;
  readonly text?: string;
}

function sortKey(value: unknown, ignoreCase: boolean): SortKey {
  if (isAbsent(value)) return { rank: 3 };
  const number = asNumber(value);
  if (number) return { rank: 0, number };
  const date = asDate(value);
  if (date) return { rank: 1, date };
  return { rank: 2, text: ignoreCase ? textOf(value).toLowerCase() : textOf(value) };
}

function compareKeys(a: SortKey, b: SortKey): number {
  if (a.rank !== b.rank) return a.rank - b.rank;
  if (a.number) return a.number.compare(b.number!);
  return a.date ? compareDates(a.date, b.date!) : compareText(a.text ?? "", b.text ?? "");
}

export function sorted(items: readonly unknown[], keyOf: (item: unknown) => unknown, ignoreCase = false): unknown[] {
  return items
    .map((item) => ({ item, key: sortKey(keyOf(item), ignoreCase) }))
    .sort((a, b) => compareKeys(a.key, b.key))
    .map(({ item }) => item);
}

function contains(whole: unknown, part: unknown): boolean {
  if (Array.isArray(whole)) return whole.some((item) => equals(item, part));
  return !isNil(whole) && !isNil(part) && textOf(whole).includes(textOf(part));
}

export const operators: Operators = {
  "==": equals,
  "!=": (a: unknown, b: unknown) => !equals(a, b),
  "<": (a: unknown, b: unknown) => compare(a, b) < 0,
  ">": (a: unknown, b: unknown) => compare(a, b) > 0,
  "<=": (a: unknown, b: unknown) => compare(a, b) <= 0,
  ">=": (a: unknown, b: unknown) => compare(a, b) >= 0,
  contains,
  not: (value: unknown) => !isTrue(value),
  and: (a: unknown, b: unknown) => isTrue(a) && isTrue(b),
  or: (a: unknown, b: unknown) => isTrue(a) || isTrue(b),
};
