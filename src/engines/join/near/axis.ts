// One pair of fields of `--within` or `--as-of`. Searches use doubles, and what those cannot settle is done in decimal.
import { CsvuError, quoted } from "../../../core/diagnostics/index.js";
import { DecimalList } from "../../../core/spill/index.js";
import type { Batch, Row, Table, Workspace } from "../../../core/table/index.js";
import {
  CellKind,
  DateColumn,
  Decimal,
  NumberColumn,
  POWERS_OF_TEN,
  SHORT_DIGITS,
  hasFraction,
  instantOf,
  isDateKind,
  type DateVector,
  type NumberVector,
  type ValueColumn,
} from "../../../core/values/index.js";
import type { Tolerance } from "../tolerance.js";

export const LEFT = 0;
export const RIGHT = 1;
export type Side = typeof LEFT | typeof RIGHT;

/** More than the relative error of a difference of two doubles. */
const ROUNDING = 2 ** -50;
/** Values are capped here, so that their differences stay finite. */
const LARGEST = 1e300;
const SHORT_LIMIT = POWERS_OF_TEN[SHORT_DIGITS]!;

export interface AxisFields {
  readonly names: readonly [left: string, right: string];
  /** Undefined for `--as-of`. */
  readonly tolerance: Tolerance | undefined;
}

function columnsOf(tables: readonly Table[], { names, tolerance }: AxisFields): ValueColumn[] {
  const indexes = tables.map(({ header }, side) => header.indexOf(names[side]!));
  const readings = tables.map(({ header }, side) => header.reading(indexes[side]!));
  const kinds = readings.map(({ kind }) => kind);
  const refuse = (side: number, cause: string, hint: string): CsvuError => {
    const { name, sample } = tables[side]!;
    const line = sample.find((row) => !row.isEmpty(indexes[side]!))?.line;
    return new CsvuError(`field ${quoted(names[side]!)} ${cause}`, { file: name, line, hint });
  };
  const dated = kinds.findIndex(isDateKind);
  if (kinds.every(isDateKind) && (kinds[0] === "time") !== (kinds[1] === "time")) {
    throw refuse(kinds.indexOf("time"), "has times of day, but the other side has dates", "compare fields of one kind");
  }
  if (tolerance && !tolerance.isDuration && tolerance.amount.sign > 0 && kinds.every((kind) => kind !== "number")) {
    const hint = `add d, h, m or s to the amount, as in ${tolerance.amount.toString()}d`;
    if (dated >= 0) throw refuse(dated, "has dates or times, so --within needs a unit", hint);
  }
  if (tolerance?.isDuration && kinds.every((kind) => kind === "number")) {
    const hint = "drop the unit from the amount, or if these are dates, write them as 2024-01-31";
    throw refuse(0, "has numbers, but --within gives a length of time", hint);
  }
  const areDates = tolerance && (tolerance.isDuration || tolerance.amount.sign > 0) ? tolerance.isDuration : dated >= 0;
  return tables.map((table, side) => new (areDates ? DateColumn : NumberColumn)(table, indexes[side]!, readings[side]));
}

/** A value is a double. That mostly tells its decimal; one too long for that is also kept under its row's number. */
export class Axis {
  /** The tolerance, which is infinite for `--as-of`. */
  readonly reach: number;
  /** Whether two different values may share a double. */
  hasLong = false;
  private readonly amount: Decimal | undefined;
  private readonly columns: readonly ValueColumn[];
  private readonly longs: readonly DecimalList[];
  /** The most decimals of any short value, and of the tolerance. */
  private scale: number;
  /** Dates count seconds from the first one, which leaves digits for fractions of a second. */
  private epoch: number | undefined;
  /** The batch that is being read, and the position of its next row. */
  private vector: NumberVector | DateVector | undefined;
  private next = 0;

  constructor(workspace: Workspace, tables: readonly Table[], fields: AxisFields) {
    this.columns = columnsOf(tables, fields);
    this.longs = tables.map(() => new DecimalList(workspace));
    this.amount = fields.tolerance?.amount;
    this.reach = this.amount ? Math.min(this.amount.toNumber(), 4 * LARGEST) : Infinity;
    this.scale = this.amount?.scale ?? 0;
  }

  /** `read` must then get all rows of the batch, in order. */
  start(side: Side, batch: Batch): void {
    this.vector = this.columns[side]!.vector(batch);
    this.next = 0;
  }

  /** The row's value, or NaN if it is missing. */
  read(side: Side, row: Row, number: number): number {
    const { vector } = this;
    const at = this.next++;
    if (vector?.kinds[at] !== CellKind.number) return this.readOdd(side, row, number);
    if ("units" in vector)
      return this.short(side, number, vector.units[at]! / POWERS_OF_TEN[vector.scale]!, vector.scales[at]!);
    if (hasFraction(vector.forms[at]!)) return this.readOdd(side, row, number);
    const whole = vector.instants[at]! / 1000;
    return this.short(side, number, whole - (this.epoch ??= whole), 0);
  }

  private readOdd(side: Side, row: Row, number: number): number {
    const column = this.columns[side]!;
    if (column instanceof NumberColumn) {
      if (!column.read(row)) return NaN;
      if (column.pastDouble) return this.long(side, number, column.pastDouble);
      return this.short(side, number, column.value, column.long ? 0 : column.scale);
    }
    const date = column.date(row);
    if (!date) return NaN;
    const { fraction } = date;
    const whole = instantOf(fraction ? { ...date, fraction: "" } : date) / 1000;
    const seconds = whole - (this.epoch ??= whole);
    if (!fraction) return this.short(side, number, seconds, 0);
    const unit = POWERS_OF_TEN[fraction.length] ?? Infinity;
    if ((Math.abs(seconds) + 1) * unit < SHORT_LIMIT) {
      return this.short(side, number, (seconds * unit + Number(fraction)) / unit, fraction.length);
    }
    return this.long(side, number, Decimal.of(seconds).plus(Decimal.of(`0.${fraction}`)));
  }

  /** How far from `value` the double of a match can lie. */
  radius(value: number): number {
    return this.reach + (Math.abs(value) + this.reach) * 4 * ROUNDING;
  }

  /** Whether the values of a LEFT and a RIGHT row match. */
  test(a: number, left: number, b: number, right: number): boolean {
    if (!this.amount) return b < a || (b === a && (!this.hasLong || this.difference(a, left, b, right).sign >= 0));
    const excess = Math.abs(a - b) - this.reach;
    if (Math.abs(excess) > (Math.abs(a) + Math.abs(b) + this.reach) * ROUNDING) return excess < 0;
    if (this.fits(a, b) && !this.isLong(left, right)) return this.shortGap(a, b) <= this.reach;
    return this.difference(a, left, b, right).abs().compare(this.amount) <= 0;
  }

  /** How far apart they are. Differences that are equal in decimal give the same double. */
  gap(a: number, left: number, b: number, right: number): number {
    if (this.fits(a, b) && !this.isLong(left, right)) return this.shortGap(a, b);
    return Math.min(this.difference(a, left, b, right).abs().toNumber(), LARGEST);
  }

  /** No more than the `gap` between `a` and any value from `b` on outwards. */
  leastGap(a: number, b: number): number {
    if (!this.hasLong) return this.gap(a, 0, b, 0);
    return Math.max(0, Math.abs(a - b) - (Math.abs(a) + Math.abs(b)) * ROUNDING);
  }

  /** Orders two rows of one side whose values share the double. */
  compareTied(side: Side, value: number, first: number, second: number): number {
    return this.hasLong ? this.exact(side, first, value).compare(this.exact(side, second, value)) : 0;
  }

  /** Whether rounding the doubles' difference to `scale` decimals gives the exact one. */
  private fits(a: number, b: number): boolean {
    const unit = POWERS_OF_TEN[this.scale] ?? Infinity;
    if (!((Math.abs(a) + Math.abs(b)) * unit < SHORT_LIMIT)) return false;
    return Math.round(a * unit) / unit === a && Math.round(b * unit) / unit === b;
  }

  private shortGap(a: number, b: number): number {
    const unit = POWERS_OF_TEN[this.scale]!;
    return Math.round(Math.abs(a - b) * unit) / unit;
  }

  private isLong(left: number, right: number): boolean {
    return this.hasLong && (this.longs[LEFT]!.get(left) ?? this.longs[RIGHT]!.get(right)) !== undefined;
  }

  private difference(a: number, left: number, b: number, right: number): Decimal {
    return this.exact(LEFT, left, a).minus(this.exact(RIGHT, right, b));
  }

  private exact(side: Side, number: number, value: number): Decimal {
    return this.longs[side]!.get(number) ?? Decimal.of(value);
  }

  private short(side: Side, number: number, value: number, scale: number): number {
    if (scale > this.scale) this.scale = scale;
    if (this.hasLong) this.longs[side]!.set(number, undefined);
    return value;
  }

  private long(side: Side, number: number, value: Decimal): number {
    const double = Math.max(-LARGEST, Math.min(LARGEST, value.toNumber()));
    // Most long numbers are doubles that a program printed, such as 0.30000000000000004.
    if (Decimal.of(double).compare(value) === 0) return this.short(side, number, double, 0);
    this.hasLong = true;
    this.longs[side]!.set(number, value);
    return double;
  }
}
