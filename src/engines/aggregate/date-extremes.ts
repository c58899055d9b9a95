import { NumberList, ValueList, type Codec } from "../../core/spill/index.js";
import type { Workspace } from "../../core/table/index.js";
import { CellKind, PACKED_DECIMALS, compareDates, formOf, isoDate, nanosecondsOf } from "../../core/values/index.js";
import { unpackDate, wholeInstantOf, type DateValue, type DateVector } from "../../core/values/index.js";
import { sparseValues, takeNumbers, type GroupNumbers, type GroupSpan } from "./group-arrays.js";

export interface DateExtremesPart {
  readonly instants: Float64Array;
  readonly forms: Float64Array;
  readonly long: ReadonlyMap<number, DateValue>;
}

const DATES: Codec<DateValue> = { encode: JSON.stringify, decode: JSON.parse };

/** A list is 0 until it is set, so this is added to each instant. It is more than the time since the year 0. */
const EPOCH = 2 ** 47;

/** Returns the position of the first date from `at` on that may beat or equal the best of its group. */
function skipLosers(best: Float64Array, direction: number, groups: Int32Array, vector: DateVector, at: number): number {
  const { length, instants, kinds } = vector;
  for (const size = best.length; at < length; at++) {
    if (kinds[at] !== CellKind.number) continue;
    const group = groups[at]!;
    if (group >= size || best[group] === 0 || direction * (instants[at]! + EPOCH - best[group]!) >= 0) break;
  }
  return at;
}

/** The latest date of each group, or with the `direction` -1 the earliest. On a tie the first is kept. */
export class DateExtremes {
  private readonly instants: NumberList;
  private readonly forms: NumberList;
  /** Only for groups whose date has more decimals than a form. */
  private readonly long: ValueList<DateValue>;
  private hasLong = false;

  constructor(
    workspace: Workspace,
    private readonly direction: 1 | -1,
  ) {
    this.instants = new NumberList(workspace);
    this.forms = new NumberList(workspace);
    this.long = new ValueList(workspace, DATES);
  }

  addDate(group: number, date: DateValue): void {
    this.add(group, wholeInstantOf(date), formOf(date), date.fraction.length > PACKED_DECIMALS ? date : undefined);
  }

  addVector(groups: Int32Array, vector: DateVector): void {
    const { length, instants, forms } = vector;
    for (let at = 0; (at = skipLosers(this.instants.head, this.direction, groups, vector, at)) < length; at++)
      this.add(groups[at]!, instants[at]!, forms[at]!, undefined);
  }

  take(span: GroupSpan): DateExtremesPart {
    const long = sparseValues(span, this.hasLong && ((group) => this.long.get(group)));
    if (span.isLast) {
      this.long.clear();
      this.hasLong = false;
    }
    return { instants: takeNumbers(this.instants, span), forms: takeNumbers(this.forms, span), long };
  }

  merge({ instants, forms, long }: DateExtremesPart, numbers: GroupNumbers): void {
    for (let at = 0; at < instants.length; at++) {
      if (instants[at] === 0) continue;
      this.add(numbers[at]!, instants[at]! - EPOCH, forms[at]!, long.size > 0 ? long.get(at) : undefined);
    }
  }

  result(group: number): string {
    return this.instants.get(group) === 0 ? "" : isoDate(this.best(group));
  }

  private add(group: number, instant: number, form: number, long: DateValue | undefined): void {
    const best = this.instants.get(group);
    if (best !== 0) {
      const gain = instant + EPOCH - best || this.compareDecimals(group, instant, form, long);
      if (this.direction * gain <= 0) return;
    }
    this.instants.set(group, instant + EPOCH);
    this.forms.set(group, form);
    if ((this.hasLong ||= long !== undefined)) this.long.set(group, long);
  }

  private compareDecimals(group: number, instant: number, form: number, long: DateValue | undefined): number {
    if (long || this.hasLong) return compareDates(long ?? unpackDate(instant, form), this.best(group));
    return nanosecondsOf(form) - nanosecondsOf(this.forms.get(group));
  }

  private best(group: number): DateValue {
    return this.long.get(group) ?? unpackDate(this.instants.get(group) - EPOCH, this.forms.get(group));
  }
}
