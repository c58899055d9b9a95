import { DECIMALS, NumberList, ValueList, type Codec } from "../../core/spill/index.js";
import type { Workspace } from "../../core/table/index.js";
import {
  CellKind,
  Decimal,
  NOT_SHORT,
  POWERS_OF_TEN,
  compareDates,
  instantOf,
  isoDate,
} from "../../core/values/index.js";
import { writeDouble, type DateValue, type NumberColumn, type NumberVector } from "../../core/values/index.js";
import { sparseValues, takeNumbers, type GroupNumbers, type GroupSpan } from "./group-arrays.js";

export interface ExtremesPart {
  readonly values: Float64Array;
  /** The dates, and as text the numbers that have more digits than a double. */
  readonly others: ReadonlyMap<number, DateValue | string>;
}

const DATES: Codec<DateValue> = { encode: JSON.stringify, decode: JSON.parse };

/** A list is 0 until it is set, so a true zero is kept as -0. */
function isSet(value: number): boolean {
  return value !== 0 || Object.is(value, -0);
}

/** Takes numbers from `at` on, and returns the position of the first whose group lies beyond `best`. */
function keepBest(best: Float64Array, direction: number, groups: Int32Array, vector: NumberVector, at: number): number {
  const { length, units, kinds } = vector;
  const one = POWERS_OF_TEN[vector.scale]!;
  for (const size = best.length; at < length; at++) {
    const group = groups[at]!;
    if (group >= size) break;
    const value = units[at]! / one;
    const old = best[group]!;
    if ((direction * value > direction * old || Object.is(old, 0)) && kinds[at] === CellKind.number)
      best[group] = value === 0 ? -0 : value;
  }
  return at;
}

/** The largest number or date of each group, or with the `direction` -1 the smallest. On a tie the first is kept. */
export class Extremes {
  /** Numbers, or the instants of dates. */
  private readonly values: NumberList;
  /** Only for groups whose number has more digits than a double. */
  private readonly long: ValueList<Decimal>;
  private readonly dates: ValueList<DateValue>;
  /** Whether any group has had a long number or a date. */
  private hasOthers = false;

  constructor(
    workspace: Workspace,
    private readonly direction: 1 | -1,
  ) {
    this.values = new NumberList(workspace);
    this.long = new ValueList(workspace, DECIMALS);
    this.dates = new ValueList(workspace, DATES);
  }

  /** Takes the number that `column` has just read. */
  addNumber(group: number, { value, long }: NumberColumn): void {
    this.add(group, value, long);
  }

  /** Takes the vector's plain numbers, each for the group of its row. */
  addVector(groups: Int32Array, vector: NumberVector): void {
    const { length, units, scale, kinds } = vector;
    const one = POWERS_OF_TEN[scale]!;
    for (let at = 0; at < length; at++) {
      // A tie counts against a long number, which may differ from it past the digits of a double.
      if (!this.hasOthers) at = keepBest(this.values.head, this.direction, groups, vector, at);
      if (at < length && kinds[at] === CellKind.number) this.add(groups[at]!, units[at]! / one, undefined);
    }
  }

  addDate(group: number, date: DateValue): void {
    const instant = instantOf(date);
    const best = this.values.get(group);
    if (isSet(best) && this.direction * (instant - best || compareDates(date, this.dates.get(group)!)) <= 0) return;
    this.hasOthers = true;
    this.values.set(group, instant || -0);
    this.dates.set(group, date);
  }

  take(span: GroupSpan): ExtremesPart {
    const { long, dates } = this;
    const others = sparseValues(span, this.hasOthers && ((group) => dates.get(group) ?? long.get(group)?.toString()));
    const values = takeNumbers(this.values, span);
    for (const at of others.keys()) values[at] = 0;
    if (span.isLast) {
      long.clear();
      dates.clear();
      this.hasOthers = false;
    }
    return { values, others };
  }

  merge({ values, others }: ExtremesPart, numbers: GroupNumbers): void {
    for (let at = 0; at < values.length; at++) if (isSet(values[at]!)) this.add(numbers[at]!, values[at]!, undefined);
    for (const [at, other] of others) {
      if (typeof other === "string") this.add(numbers[at]!, Number(other), Decimal.of(other));
      else this.addDate(numbers[at]!, other);
    }
  }

  result(group: number): string {
    if (!isSet(this.values.get(group))) return "";
    const date = this.dates.get(group);
    return date ? isoDate(date) : this.exact(group).toString();
  }

  /** Writes the result into the heap, and returns its end. */
  write(group: number, at: number, mark: number): number {
    const value = this.values.get(group);
    if (!isSet(value)) return at;
    if (this.hasOthers && (this.dates.get(group) ?? this.long.get(group))) return NOT_SHORT;
    return writeDouble(value, at, mark);
  }

  private add(group: number, value: number, long: Decimal | undefined): void {
    const best = this.values.get(group);
    if (isSet(best) && this.direction * value < this.direction * best) return;
    const anyLong = long ?? (this.hasOthers ? this.long.get(group) : undefined);
    if (value === best && isSet(best) && !(anyLong && this.beats(long ?? Decimal.of(value), group))) return;
    this.values.set(group, value || -0);
    if (!anyLong) return;
    this.hasOthers = true;
    this.long.set(group, long);
  }

  private beats(value: Decimal, group: number): boolean {
    return value.compare(this.exact(group)) === this.direction;
  }

  private exact(group: number): Decimal {
    return this.long.get(group) ?? Decimal.of(this.values.get(group));
  }
}
