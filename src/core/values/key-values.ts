// Keys under `--by-value`: each side's numbers and dates are read by the reading of its own column.
import { quoted } from "../diagnostics/index.js";
import { Header, type Reading, type Row } from "../table/index.js";
import { BySpelling } from "./by-spelling.js";
import { ownerIn, type ColumnOwner } from "./column.js";
import { currencyKey } from "./currencies.js";
import { DateColumn, looksLikeDate } from "./date-column.js";
import { instantOf, type DateValue } from "./date-syntax.js";
import { loosen, type KeyRules } from "./loose-keys.js";
import { NumberColumn } from "./number-column.js";
import { isIpAddress, onlyPossibleMark, readNumber } from "./number-syntax.js";
import { isDateKind } from "./value-column.js";

const MAY_BE_VALUE = /[\d$\u0080-\uffff]/;
const WHOLE_NUMBER = /^(?:0|[1-9]\d*)$/;

/** One text for each moment: in UTC, and with no time at midnight. */
export function dateKey(date: DateValue): string {
  const iso = new Date(instantOf({ ...date, fraction: "" })).toISOString();
  const fraction = date.fraction && `.${date.fraction}`.replace(/\.?0*$/, "");
  const moment = iso.slice(0, -5) + fraction;
  if (date.only) return `${date.only} ${moment}`;
  return moment.endsWith("T00:00:00") ? moment.slice(0, -9) : moment;
}

/** The key of a cell that is no value. Where the rules leave only digits, as of `030-123`, it must still match `030123`. */
export function keyBesideValues(text: string, rules: KeyRules): string {
  return loosen(text, rules).replace(/^0+(?=\d+$)/, "");
}

/** Gives the cells of one column a text that is the same for every spelling of their value. */
export class KeyValues {
  /** The sign or code beside the number that was read last. */
  currency: string | undefined;
  private readonly numbers: NumberColumn;
  private readonly dates: DateColumn;
  private readonly holdsDates: boolean;
  private readonly stacked: BySpelling<KeyValues> | undefined;

  constructor(
    private readonly table: ColumnOwner,
    index: number,
    reading: Partial<Reading> = table.header.reading(index),
  ) {
    const conclude = table.notes.decider();
    this.stacked =
      reading.ofRow &&
      new BySpelling(reading.ofRow, (part, file) => new KeyValues(ownerIn(file, table, conclude), index, part));
    this.holdsDates = reading.kind === undefined || isDateKind(reading.kind);
    this.numbers = new NumberColumn(table, index, reading);
    this.dates = new DateColumn(table, index, this.holdsDates ? reading : { ...reading, kind: "date" });
  }

  /** Undefined if the row's cell `text` is no number or date. It throws if the cell reads in two ways. */
  of(text: string, row: Row): string | undefined {
    const { numbers, dates, stacked } = this;
    this.currency = undefined;
    if (WHOLE_NUMBER.test(text)) return text;
    if (!MAY_BE_VALUE.test(text) || isIpAddress(text)) return undefined;
    if (stacked) {
      const part = stacked.reader(row);
      const key = part.of(text, row);
      this.currency = part.currency;
      return key;
    }
    const asNumber = numbers.parseText(text);
    if (asNumber === "unclear") throw numbers.textError(text, row);
    if (asNumber === "number") {
      this.currency = numbers.currency;
      return numbers.exact.toString();
    }
    if (!this.holdsDates && !looksLikeDate(text)) return undefined;
    const asDate = dates.parseText(text);
    if (asDate === "unclear") throw dates.textError(text, row);
    return asDate === "date" ? dateKey(dates.value!) : undefined;
  }

  /** Amounts match whatever their currency, which is seldom meant if the two sides name different ones. */
  warnOfCurrency(other: string): void {
    const { currency, table, numbers } = this;
    if (!currency || currency === other || currencyKey(currency) === currencyKey(other)) return;
    const cause = `field ${quoted(numbers.name)} has amounts in ${currency}, and the keys that it is matched with are in ${other}`;
    table.notes.warn(`${cause}; --by-value does not convert them`, { file: table.name }, "currencies of keys");
  }
}

/** The column that a key's cell comes from. */
export interface KeyOrigin {
  readonly table: ColumnOwner;
  readonly index: number;
  /** Only with `--by-value`. */
  readonly values: KeyValues | undefined;
}

/** Kept beside the lists of fields, so that those stay plain arrays for the loops over exact keys. */
const origins = new WeakMap<readonly number[], readonly KeyOrigin[]>();

/**
 * The fields of a key, tied to the columns of `table` that say how its values are spelled. `at` is where the cells
 * stand in the rows that are matched, if those are projected. Pass on the list itself, since a copy has no ties.
 */
export function keyFields(
  table: ColumnOwner,
  indexes: readonly number[],
  { byValue }: KeyRules,
  at: readonly number[] = indexes,
): readonly number[] {
  const fields = [...at];
  origins.set(
    fields,
    indexes.map((index) => ({ table, index, values: byValue ? new KeyValues(table, index) : undefined })),
  );
  return fields;
}

/** The key of a row of one cell, which a user typed for that column. A number may show a decimal mark of its own. */
export function typedKey(table: ColumnOwner, index: number, text: string, rules: KeyRules): readonly number[] {
  const reading = (): Partial<Reading> => {
    const [column, number] = [table.header.reading(index), readNumber(text)];
    const decimalMark = number && onlyPossibleMark(number);
    return decimalMark ? { decimalMark } : column;
  };
  const header = new Header([{ name: table.header.names[index]!, reading }]);
  return keyFields({ name: table.name, notes: table.notes, header }, [0], rules);
}

/** Undefined unless the list is from `keyFields`. */
export function keyOrigins(fields: readonly number[]): readonly KeyOrigin[] | undefined {
  return origins.get(fields);
}

/** Makes the texts by which the keys of all sides are matched, where the rules are not exact. */
export class KeyTexts {
  /** For each cell of the key, the first currency and the column that had it. */
  private readonly currencies: ({ readonly currency: string; readonly values: KeyValues } | undefined)[] = [];

  constructor(private readonly rules: KeyRules) {}

  of(row: Row, fields: readonly number[], position: number): string {
    const text = row.text(fields[position]!);
    if (!this.rules.byValue) return loosen(text, this.rules);
    const values = origins.get(fields)?.[position]!.values;
    if (!values) throw new TypeError("--by-value needs the fields that keyFields gives");
    const key = values.of(text, row);
    if (values.currency) {
      const first = (this.currencies[position] ??= { currency: values.currency, values });
      if (first.values !== values) values.warnOfCurrency(first.currency);
    }
    return key ?? keyBesideValues(text, this.rules);
  }
}
