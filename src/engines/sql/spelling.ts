// Spells a value that a statement has stored as the file spells its kind.
import type { Row, Table } from "../../core/table/index.js";
import { columnDateFormatter, readDate, readNumber, strftime } from "../../core/values/index.js";
import { withSignOf } from "../../core/values/unit-sign.js";
import { kindOf } from "../../support/duckdb/index.js";
import type { Column } from "./columns.js";
import type { CurrentColumn } from "./loader.js";

/** `old` is the file's row, if the value replaces one of its cells. */
type Formatter = (value: string, old: Row | undefined) => string;

const MONTH_FORMATS = ["%Y-%m", "%b %Y", "%B %Y", "%b-%Y"];
const TIME_FORMATS = ["%H:%M:%S", "%H:%M", "%-H:%M", "%I:%M:%S %p", "%I:%M %p", "%-I:%M:%S %p", "%-I:%M %p"];

export function isNumeric(type: string): boolean {
  return kindOf(type) === "exact" || kindOf(type) === "double";
}

function sampleCells(origin: Column): string[] {
  return origin.table.sample.filter((row) => origin.value(row) !== null).map((row) => row.text(origin.index));
}

function numberFormatter(origin: Column | undefined, table: Table): Formatter {
  const borrowed = table.header.reading(origin?.index ?? 0).borrowMark;
  const mark = origin?.numbers?.decimalMark ?? table.decimalMark ?? borrowed?.()?.mark ?? ".";
  const spell = (plain: string): string => plain.replace(".", mark);
  if (!origin?.numbers) return spell;
  const cells = sampleCells(origin);
  const signs = new Set(
    cells.map((cell) => readNumber(cell, true)).map((number) => (number?.isPercent ? "%" : number?.currency)),
  );
  const usual = signs.size === 1 ? cells[0]! : "";
  const spelling = { spell, isFraction: true, hasGluedCodes: true };
  return (value, old) =>
    withSignOf(old && origin.value(old) !== null ? old.text(origin.index) : usual, value, spelling);
}

/** A month or time that the column's layout would cut short is written in full. */
function monthOrTimeFormatter(origin: Column, isMonth: boolean): Formatter {
  const dates = origin.dates!;
  const read = (text: string): string => JSON.stringify(dates.parseText(text) === "date" && dates.value);
  const examples = sampleCells(origin).flatMap((text) =>
    dates.parseText(text) === "date" ? { text, date: dates.value! } : [],
  );
  const writers = (isMonth ? MONTH_FORMATS : TIME_FORMATS).map((format) => strftime(format, {}));
  const write = writers.find((writer) => examples.every(({ text, date }) => writer(date) === text));
  return (value) => {
    const iso = isMonth ? value.replace(/(?<=^\d{4}-\d\d)-01$/, "") : value;
    const text = write && dates.parseText(iso) === "date" ? write(dates.value!) : iso;
    return read(text) === read(iso) ? text : iso;
  };
}

export function formatterFor({ type, origin }: CurrentColumn, table: Table | undefined): Formatter {
  if (table && isNumeric(type)) return numberFormatter(origin, table);
  const held = origin?.dates && origin.reading!.type;
  if ((held === "month" && type === "DATE") || (held === "time" && type === origin!.type))
    return monthOrTimeFormatter(origin!, held === "month");
  if (origin && kindOf(type) === "date") {
    const write = origin.dates && columnDateFormatter(origin.dates, origin.table.sample);
    return (value) => {
      const date = readDate(value)?.usual;
      return date && write ? write(date) : value;
    };
  }
  if (origin?.type !== "BOOLEAN" || type !== "BOOLEAN") return (value) => value;
  const [model = ""] = sampleCells(origin);
  if (/TRUE|FALSE/.test(model)) return (value) => value.toUpperCase();
  return /[TF]/.test(model) ? (value) => value[0]!.toUpperCase() + value.slice(1) : (value) => value;
}
