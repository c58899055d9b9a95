import { errorAt, quoted, usageError } from "../../core/diagnostics/index.js";
import { RowStore } from "../../core/spill/index.js";
import { defineCommand, exactlyOneOf, option } from "../../core/table/index.js";
import type { Row, Table } from "../../core/table/index.js";
import { DateColumn, NumberColumn, isMissing } from "../../core/values/index.js";
import { dateFormatter, dateParser, hasDateCode, numberFormatter } from "../../core/values/index.js";
import { namedOrRest } from "../../engines/fields/named-fields.js";

/** Rewrites one cell of a row. */
type Edit = (row: Row) => void;

function numberEdit(column: NumberColumn, pattern: string): Edit {
  const write = numberFormatter(pattern);
  return (row) => {
    if (column.read(row)) row.set(column.index, write(column, row.text(column.index)));
  };
}

function dateEdit(column: DateColumn, format: string): Edit {
  const write = dateFormatter(format);
  return (row) => {
    const date = column.date(row);
    if (date) row.set(column.index, write(date));
  };
}

function layoutEdit({ header }: Table, index: number, layout: string, format: string): Edit {
  const [parse, write] = [dateParser(layout), dateFormatter(format)];
  return (row) => {
    const text = row.text(index);
    const date = parse(text.trim());
    if (date) return row.set(index, write(date));
    if (isMissing(text)) return;
    const message = `${quoted(text)} in field ${quoted(header.names[index]!)} is not a date like ${quoted(layout)}`;
    throw errorAt(row, message, { hint: "correct or empty the cell, or give the right --parse" });
  };
}

function checkLayout(layout: string, format: string): void {
  if (layout === "iso" || hasDateCode(layout, ["Y", "y", "G", "s"])) return;
  if (format !== "iso" && !hasDateCode(format, ["Y", "y", "G", "V", "s", "a", "A"])) return;
  throw usageError(`--date ${quoted(format)} needs a year, but --parse does not read one`, "add %Y or %y to --parse");
}

export default defineCommand({
  name: "reformat",
  summary: "Write a field's numbers or dates in another way",
  description:
    "Missing cells stay as they are, and a cell that cannot be read is an error.\n\n" +
    "A number PATTERN is plain (the sign and digits as written, with a point) or like 0, 0.00, #,##0 or #.##0,00. " +
    "Rounding is in decimal, and halves go away from zero.\n\n" +
    "A date FORMAT is iso, or text with %Y %y %m %d %H %M %S, %b %B (month), %a %A (weekday), %q (quarter), " +
    "%j (day of the year), %I %p (12-hour clock), %f (fraction of a second), %z (offset), " +
    "%G %V (ISO year and week), %s (Unix seconds) and %%. Names are English, and times are never shifted. " +
    "--parse reads %y as 1969 to 2068.",
  options: {
    field: option.fields({ short: "f", required: true, help: "A field to rewrite" }),
    number: option.text({ placeholder: "PATTERN", suggestions: ["plain", "0.00"], help: "Write numbers like this" }),
    date: option.text({ placeholder: "FORMAT", suggestions: ["iso"], help: "Write dates like this" }),
    parse: option.text({ placeholder: "FORMAT", help: "The layout that the dates have now (default: detected)" }),
  },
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
    const dateColumns: DateColumn[] = [];
    const edits = namedOrRest(header, field).map((index) => {
      if (number !== undefined) return numberEdit(new NumberColumn(input, index), number);
      if (parse !== undefined) return layoutEdit(input, index, parse, date!);
      dateColumns.push(new DateColumn(input, index));
      return dateEdit(dateColumns.at(-1)!, date!);
    });
    const write = (row: Row): void => {
      for (const edit of edits) edit(row);
      out.row(row);
    };

    // A log may have thousands of rows before a day above 12. They wait for the cell that settles the date order.
    const waiting = new RowStore(workspace);
    const isUnsettled = (): boolean => dateColumns.some((column) => column.unsettled);
    const release = async (): Promise<void> => {
      for (const row of waiting) {
        write(row);
        if (out.full) await out.drain();
      }
      waiting.dispose();
    };
    let waits = isUnsettled();

    out.header(header.names);
    return {
      async rows(batch) {
        for (const row of batch) {
          if (!waits) {
            write(row);
            continue;
          }
          waiting.add(row);
          for (const column of dateColumns) column.observe(row);
          if (!(waits = isUnsettled())) await release();
        }
      },
      end: release,
    };
  },
});
