// Functions of a row and those before it. They hold a little for each group, and no rows.
import { DecimalList, NumberList, TEXTS, ValueList } from "../../../core/spill/index.js";
import type { Row } from "../../../core/table/index.js";
import {
  Decimal,
  NumberColumn,
  TotalCurrencies,
  instantOf,
  isDateKind,
  DateColumn,
} from "../../../core/values/index.js";
import { isMissingCell, outputNumberFormatter, readingAsValues, readingFinder } from "../../../core/values/index.js";
import { Aggregates } from "../index.js";
import { FieldSums } from "./field-sums.js";
import { Rings } from "./rings.js";
import type { Source, WindowFunction } from "./window-function.js";

const SECONDS_A_DAY = Decimal.of(86_400);

export function rowIndex({ workspace }: Pick<Source, "workspace">): WindowFunction {
  const counts = new NumberList(workspace);
  return { cell: (group) => String(counts.increase(group, 1)) };
}

export function cumsum(source: Source): WindowFunction {
  const sums = new FieldSums(source);
  const spell = outputNumberFormatter(source.table, source.index);
  return {
    cell: (group, row) => (sums.add(group, row) ? spell(sums.of(group).toString()) : ""),
    total: () => sums.overall(),
  };
}

export function runningExtreme({ table, workspace, index, field }: Source, extreme: "min" | "max"): WindowFunction {
  const soFar = new Aggregates(table, workspace, [{ name: undefined, function: extreme, field }]);
  const { missing } = table.header.reading(index);
  return {
    cell(group, row) {
      if (isMissingCell(row, index, missing)) return "";
      soFar.add(group, row);
      return soFar.result(group);
    },
  };
}

/** Reads numbers that are added to or taken from others of their group, and so must be in one currency. */
function amountReader({ table, workspace, index }: Source): (group: number, row: Row) => Decimal | undefined {
  const column = new NumberColumn(table, index);
  const currencies = new TotalCurrencies(new ValueList(workspace, TEXTS));
  return (group, row) => {
    const value = column.decimal(row);
    if (value && column.currency) currencies.check(group, column);
    return value;
  };
}

/** Reads cells as points on a line, and gives the distance between two. */
interface Scale {
  read(group: number, row: Row): Decimal | undefined;
  distance(difference: Decimal): Decimal;
}

/** If the sample had no value, the first one says whether the column holds dates. */
function scaleOf(source: Source, firstValue: Row): Scale {
  const { table, index } = source;
  const reading = readingFinder(table, index, readingAsValues(table, index))(firstValue);
  if (!isDateKind(reading.kind)) return { read: amountReader(source), distance: (difference) => difference };
  const dates = new DateColumn(table, index, reading);
  return {
    read(_, row) {
      const date = dates.date(row);
      return date && Decimal.of(instantOf({ ...date, fraction: "" }) / 1000).plus(Decimal.of(`0.${date.fraction}`));
    },
    distance: (seconds) => seconds.dividedBy(SECONDS_A_DAY),
  };
}

export function delta(source: Source): WindowFunction {
  const { table, workspace, index } = source;
  const { missing } = table.header.reading(index);
  const spell = outputNumberFormatter(table, index);
  const previous = new DecimalList(workspace);
  let scale: Scale | undefined;
  return {
    cell(group, row) {
      if (!scale && isMissingCell(row, index, missing)) return "";
      scale ??= scaleOf(source, row);
      const before = previous.get(group);
      const value = scale.read(group, row);
      previous.set(group, value);
      return value && before ? spell(scale.distance(value.minus(before)).toString()) : "";
    },
  };
}

export function moving(source: Source, length: number, result: "sum" | "mean"): WindowFunction {
  const { table, workspace, index } = source;
  const read = amountReader(source);
  const spell = outputNumberFormatter(table, index);
  const divisor = Decimal.of(length);
  const rings = new Rings(workspace, length, new DecimalList(workspace));
  // These two start again after a missing cell.
  const counts = new NumberList(workspace);
  const sums = new DecimalList(workspace);
  return {
    cell(group, row) {
      const value = read(group, row);
      if (!value) {
        counts.set(group, 0);
        return "";
      }
      const count = counts.increase(group, 1);
      const oldest = rings.push(group, value);
      let sum = count === 1 ? value : sums.get(group)!.plus(value);
      if (count > length) sum = sum.minus(oldest!);
      sums.set(group, sum);
      return count < length ? "" : spell((result === "sum" ? sum : sum.dividedBy(divisor)).toString());
    },
  };
}
