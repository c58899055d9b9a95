import { DecimalList, NumberList } from "../../core/spill/index.js";
import type { Workspace } from "../../core/table/index.js";
import { CellKind, Decimal, NOT_SHORT, POWERS_OF_TEN, writeDouble } from "../../core/values/index.js";
import type { NumberColumn, NumberVector } from "../../core/values/index.js";
import { DateExtremes, type DateExtremesPart } from "./date-extremes.js";
import { sparseValues, takeNumbers, type GroupNumbers, type GroupSpan } from "./group-arrays.js";

export interface ExtremesPart {
  readonly values: Float64Array;
  /** As text, the numbers that a double may not give back. */
  readonly long: ReadonlyMap<number, string>;
  readonly dates: DateExtremesPart | undefined;
}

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
  private readonly values: NumberList;
  /** Only for groups whose number a double may not give back. */
  private readonly long: DecimalList;
  private hasLong = false;
  private ofDates: DateExtremes | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly direction: 1 | -1,
  ) {
    this.values = new NumberList(workspace);
    this.long = new DecimalList(workspace);
  }

  /** A field has either numbers or dates. */
  get dates(): DateExtremes {
    return (this.ofDates ??= new DateExtremes(this.workspace, this.direction));
  }

  /** Takes the number that `column` has just read. */
  addNumber(group: number, { value, pastDouble }: NumberColumn): void {
    this.add(group, value, pastDouble);
  }

  /** Takes the vector's plain numbers, each for the group of its row. */
  addVector(groups: Int32Array, vector: NumberVector): void {
    const { length, units, scale, kinds } = vector;
    const one = POWERS_OF_TEN[scale]!;
    for (let at = 0; at < length; at++) {
      // A tie counts against a long number, which may differ from it past the digits of a double.
      if (!this.hasLong) at = keepBest(this.values.head, this.direction, groups, vector, at);
      if (at < length && kinds[at] === CellKind.number) this.add(groups[at]!, units[at]! / one, undefined);
    }
  }

  take(span: GroupSpan): ExtremesPart {
    const long = sparseValues(span, this.hasLong && ((group) => this.long.get(group)?.toString()));
    const values = takeNumbers(this.values, span);
    for (const at of long.keys()) values[at] = 0;
    if (span.isLast) {
      this.long.clear();
      this.hasLong = false;
    }
    return { values, long, dates: this.ofDates?.take(span) };
  }

  merge({ values, long, dates }: ExtremesPart, numbers: GroupNumbers): void {
    for (let at = 0; at < values.length; at++) if (isSet(values[at]!)) this.add(numbers[at]!, values[at]!, undefined);
    for (const [at, text] of long) this.add(numbers[at]!, Number(text), Decimal.of(text));
    if (dates) this.dates.merge(dates, numbers);
  }

  result(group: number): string {
    if (this.ofDates) return this.ofDates.result(group);
    return isSet(this.values.get(group)) ? this.exact(group).toString() : "";
  }

  /** Writes the result into the heap, and returns its end. */
  write(group: number, at: number, mark: number): number {
    if (this.ofDates || (this.hasLong && this.long.get(group))) return NOT_SHORT;
    const value = this.values.get(group);
    return isSet(value) ? writeDouble(value, at, mark) : at;
  }

  private add(group: number, value: number, long: Decimal | undefined): void {
    const best = this.values.get(group);
    if (isSet(best) && this.direction * value < this.direction * best) return;
    const anyLong = long ?? (this.hasLong ? this.long.get(group) : undefined);
    if (value === best && isSet(best) && !(anyLong && this.beats(long ?? Decimal.of(value), group))) return;
    this.values.set(group, value || -0);
    if (!anyLong) return;
    this.hasLong = true;
    this.long.set(group, long);
  }

  private beats(value: Decimal, group: number): boolean {
    return value.compare(this.exact(group)) === this.direction;
  }

  private exact(group: number): Decimal {
    return this.long.get(group) ?? Decimal.of(this.values.get(group));
  }
}
