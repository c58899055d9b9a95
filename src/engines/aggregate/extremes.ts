import { DECIMALS, NumberList, ValueList, type Codec } from "../../core/spill/index.js";
import type { Workspace } from "../../core/table/index.js";
import {
  Decimal,
  compareDates,
  instantOf,
  isoDate,
  type DateValue,
  type NumberColumn,
} from "../../core/values/index.js";

const DATES: Codec<DateValue> = { encode: JSON.stringify, decode: JSON.parse };

/** The largest number or date of each group, or with the `direction` -1 the smallest. On a tie the first is kept. */
export class Extremes {
  /** Numbers, or the instants of dates. */
  private readonly values: NumberList;
  /** Only for groups whose number has more digits than a double. */
  private readonly long: ValueList<Decimal>;
  private readonly dates: ValueList<DateValue>;

  constructor(
    workspace: Workspace,
    private readonly direction: 1 | -1,
  ) {
    this.values = new NumberList(workspace);
    this.long = new ValueList(workspace, DECIMALS);
    this.dates = new ValueList(workspace, DATES);
  }

  /** Takes the number that `column` has just read. */
  addNumber(group: number, column: Pick<NumberColumn, "value" | "long" | "exact">, isFirst: boolean): void {
    const { value, long } = column;
    if (!isFirst) {
      const best = this.values.get(group);
      if (this.direction * value < this.direction * best) return;
      if (value === best && !((long ?? this.long.get(group)) && this.beats(column.exact, group))) return;
    }
    this.values.set(group, value);
    if (long ?? this.long.get(group)) this.long.set(group, long);
  }

  addDate(group: number, date: DateValue, isFirst: boolean): void {
    const instant = instantOf(date);
    if (!isFirst) {
      const lead = instant - this.values.get(group) || compareDates(date, this.dates.get(group)!);
      if (this.direction * lead <= 0) return;
    }
    this.values.set(group, instant);
    this.dates.set(group, date);
  }

  /** For a group that has a value: its date, or its number as text. */
  part(group: number): DateValue | string {
    return this.dates.get(group) ?? this.exact(group).toString();
  }

  merge(group: number, part: DateValue | string, isFirst: boolean): void {
    if (typeof part !== "string") return this.addDate(group, part, isFirst);
    const exact = Decimal.of(part);
    this.addNumber(group, { value: exact.toNumber(), long: exact, exact }, isFirst);
  }

  clear(): void {
    this.values.dispose();
    this.long.clear();
    this.dates.clear();
  }

  /** For a group that has a value. */
  result(group: number): string {
    const date = this.dates.get(group);
    return date ? isoDate(date) : this.exact(group).toString();
  }

  private beats(value: Decimal, group: number): boolean {
    return value.compare(this.exact(group)) === this.direction;
  }

  private exact(group: number): Decimal {
    return this.long.get(group) ?? Decimal.of(this.values.get(group));
  }
}
