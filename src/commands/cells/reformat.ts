import { errorAt, quoted, usageError } from "../../core/diagnostics/index.js";
import { RowStore, memoizedEdit } from "../../core/spill/index.js";
import { defineCommand, editRows, exactlyOneOf, option } from "../../core/table/index.js";
import type { Edit, Field, Reading, Table } from "../../core/table/index.js";
import { Classifier, DateColumn, NumberColumn, isMissing, warnOfCentury } from "../../core/values/index.js";
import { dateFormatter, dateParser, formatOrder, hasDateCode } from "../../core/values/index.js";
import { currencyKey, numberFormatter, patternCurrency, patternMark } from "../../core/values/index.js";
import { namedOrRest } from "../../engines/fields/named-fields.js";

function needsCentury(format: string): boolean {
  return format === "iso" || hasDateCode(format, ["Y", "G", "V", "s", "a", "A", "u"]);
}

function numberEdit(column: NumberColumn, pattern: string): Edit {
  const write = numberFormatter(pattern);
  const currency = patternCurrency(pattern);
  return (row) => {
    if (!column.read(row)) return;
    const text = row.text(column.index);
    if (currency && column.currency && currencyKey(column.currency) !== currencyKey(currency)) {
      const message = `${quoted(text)} in field ${quoted(column.name)} is written with ${currency}, but is not converted`;
      column.table.notes.warn(message, row, `relabelled ${column.index}`);
    }
    row.set(column.index, write(column, text));
  };
}

function dateEdit(column: DateColumn, format: string): Edit {
  const write = dateFormatter(format);
  column.warnsOfCentury = needsCentury(format);
  const needsDay =
    format !== "iso" && (needsCentury(format) || hasDateCode(format, ["y", "m", "d", "e", "j", "b", "B", "q"]));
  return (row) => {
    const date = column.date(row);
    if (needsDay && date?.only === "time") {
      const message = `${quoted(row.text(column.index))} in field ${quoted(column.name)} is a time with no date`;
      throw errorAt(row, message, { hint: "give --date a format for times, such as %H:%M" });
    }
    if (date) row.set(column.index, write(date));
  };
}

function layoutEdit(table: Table, index: number, layout: string, format: string): Edit {
  const { firstYear, missing } = table.header.reading(index);
  const [parse, write] = [dateParser(layout, firstYear), dateFormatter(format)];
  const warns = needsCentury(format);
  return (row) => {
    const text = row.text(index);
    if (missing && isMissing(text, missing)) return;
    const date = parse(text.trim());
    if (date && warns) warnOfCentury(table, index, text, date);
    if (date) return row.set(index, write(date));
    if (isMissing(text, missing)) return;
    const message = `${quoted(text)} in field ${quoted(table.header.names[index]!)} is not a date like ${quoted(layout)}`;
    throw errorAt(row, message, { hint: "correct or empty the cell, or give the right --parse" });
  };
}

/** A field as the pattern or format has written it, whatever the options say of the input. */
function rewrittenField(name: string, number: string | undefined, date: string | undefined): Field {
  if (number !== undefined) return { name, reading: () => ({ decimalMark: patternMark(number) }) };
  const dateOrder = formatOrder(date!);
  return { name, reading: () => ({ decimalMark: ".", dateOrder, isOrderGiven: dateOrder !== undefined }) };
}

/** Whether the cells so far read in two ways, and a later one may still show which is meant. */
function isUnsettled({ ambiguity, kind, decimalMark, dateOrder }: Reading): boolean {
  return ambiguity !== undefined && (kind === "number" ? decimalMark : dateOrder) === undefined;
}

function checkLayout(layout: string, format: string): void {
  if (layout === "iso" || hasDateCode(layout, ["Y", "y", "G", "s"])) return;
  if (format !== "iso" && !hasDateCode(format, ["Y", "y", "G", "V", "s", "a", "A", "u"])) return;
  throw usageError(`--date ${quoted(format)} needs a year, but --parse does not read one`, "add %Y or %y to --parse");
}

export default defineCommand({
  name: "reformat",
  summary: "Write a field's numbers or dates in another way",
  description:
    "Missing cells stay as they are, and a cell that cannot be read is an error.\n\n" +
    "A number PATTERN is plain (the sign and digits as written, with a point) or like 0, 0.00, #,##0 or #.##0,00. " +
    "A percent sign or a currency may stand before or after it, as in 0.0% and £#,##0.00. " +
    "Rounding is in decimal, and halves go away from zero.\n\n" +
    "A date FORMAT is iso, or text with %Y %y %m %d %H %M %S, %F (%Y-%m-%d), %T (%H:%M:%S), " +
    "%e (day, padded with a space), %u (weekday, Monday is 1), %b %B (month), %a %A (weekday), %q (quarter), " +
    "%j (day of the year), %I %p (12-hour clock), %f (fraction of a second), %z (offset), " +
    "%G %V (ISO year and week), %s (Unix seconds) and %%. %-d leaves out the padding. Names are English, and times are never shifted. " +
    "Months and times of day are read too. Two-digit years are 1969 to 2068, unless --first-year is given.",
  options: {
    field: option.fields({ short: "f", required: true, help: "A field to rewrite" }),
    number: option.text({ placeholder: "PATTERN", suggestions: ["plain", "0.00"], help: "Write numbers like this" }),
    date: option.text({ placeholder: "FORMAT", suggestions: ["iso"], help: "Write dates like this" }),
    parse: option.text({ placeholder: "FORMAT", help: "The layout that the dates have now (default: detected)" }),
  },
  parallel: "streams",
  examples: [
    {
      title: "Two decimals and a thousands mark",
      args: ["-f", "total", "--number", "#,##0.00"],
      input: ["order,total", "1,1999.995", "2,(4.5)"],
      output: ["order,total", '1,"2,000.00"', "2,-4.50"],
    },
    {
      title: "The quarter of dates that are bare digits",
      args: ["-f", "paid", "--parse", "%d%m%Y", "--date", "%Y-Q%q"],
      input: ["order,paid", "1,05112024"],
      output: ["order,paid", "1,2024-Q4"],
    },
  ],
  check(options) {
    const { number, date, parse } = options;
    exactlyOneOf(options, ["number", "date"]);
    if (number !== undefined) numberFormatter(number);
    if (date !== undefined) dateFormatter(date);
    if (parse === undefined) return;
    if (date === undefined) throw usageError("--parse is for dates", "give --date too, or leave --parse out");
    checkLayout(parse, date);
  },
  start({ options: { field, number, date, parse }, header, input, out, workspace }) {
    const indexes = namedOrRest(header, field);
    const editOf = (index: number, reading: Reading): Edit => {
      if (number !== undefined) return numberEdit(new NumberColumn(input, index, reading), number);
      if (parse !== undefined) return layoutEdit(input, index, parse, date!);
      return dateEdit(new DateColumn(input, index, reading), date!);
    };

    // A log may have thousands of rows before a day above 12. They wait for the cell that settles the reading.
    const waiting = new RowStore(workspace);
    const unsettled = parse === undefined ? indexes.filter((index) => isUnsettled(header.reading(index))) : [];
    const classifiers = unsettled.map((index) => new Classifier(input, index));
    const makeEdits = (): Edit[] =>
      indexes.map((index) => {
        const settled = classifiers[unsettled.indexOf(index)]?.reading();
        if (settled) input.notes.decider()(JSON.stringify(settled));
        return memoizedEdit(input, workspace, index, [index], editOf(index, settled ?? header.reading(index)));
      });
    let edits = unsettled.length === 0 ? makeEdits() : undefined;

    const editAll: Edit = (row) => {
      for (const edit of edits!) edit(row);
    };
    const streaming = editRows(out, edits?.length === 1 ? edits[0]! : editAll);
    const release = async (): Promise<void> => {
      edits ??= makeEdits();
      for (const row of waiting) {
        editAll(row);
        out.row(row);
        if (out.full) await out.drain();
      }
      waiting.dispose();
    };

    out.header(
      header.fields.map((old, index) => (indexes.includes(index) ? rewrittenField(old.name, number, date) : old)),
    );
    return {
      async rows(batch) {
        if (edits) return streaming.rows!(batch);
        for (const row of batch) {
          waiting.add(row);
          for (const classifier of classifiers) classifier.see(row);
        }
        if (!classifiers.some((classifier) => isUnsettled(classifier.reading()))) await release();
      },
      // Rows that wait on a worker cannot be handed over.
      parts: { take: () => (edits ? null : undefined), merge: () => undefined },
      end: release,
    };
  },
});
