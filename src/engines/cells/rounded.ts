// Rounds numbers for the eye, and leaves the rest of each cell as it is written.
import { RowStore } from "../../core/spill/index.js";
import { Projection, type Context, type Handler, type Row } from "../../core/table/index.js";
import { Classifier, Decimal, NumberColumn, decimalFormatter } from "../../core/values/index.js";

/** A handler that takes its rows from anywhere. */
export interface RowSink {
  rows(rows: Iterable<Row>): void | Promise<void>;
  end?(): Promise<void>;
}

/** What stands before the digits, the whole part, the decimals, and what follows, by decimal mark. */
const PARTS = {
  ".": /^(\D*?)(\d[\d,'\u2019\s]*)?\.(\d+)(\D*)$/,
  ",": /^(\D*?)(\d[\d.'\u2019\s]*)?,(\d+)(\D*)$/,
};

/** `cell` is the number that `column` has just read. */
function rounded(cell: string, column: NumberColumn, digits: number): string {
  const mark = column.decimalMark ?? ".";
  // In a number such as 1.2345e-7, it is the part before the exponent that is rounded.
  const exponent = /(?<=\d)e[-+]?\d+\s*$/i.exec(cell)?.[0] ?? "";
  const [, before, whole = "0", decimals = "", after] =
    PARTS[mark].exec(cell.slice(0, cell.length - exponent.length)) ?? [];
  if (decimals.length <= digits) return cell;
  const thousands = /\D/.exec(whole)?.[0];
  const write = decimalFormatter(
    `${thousands ? `#${thousands}##` : ""}0${digits > 0 ? mark + "0".repeat(digits) : ""}`,
  );
  return before! + write(Decimal.of(`${whole.replace(/\D/g, "")}.${decimals}`)) + after! + exponent;
}

/** Gives `sink` the rows with at most `digits` decimals. Only the last row settles which fields hold numbers. */
export function withRoundedNumbers(context: Context<unknown>, digits: number, sink: RowSink): Handler {
  const { header, input, workspace } = context;
  const classifiers = header.indexes().map((index) => new Classifier(input, index));
  const kept = new RowStore(workspace);

  function* roundedRows(): Generator<Row> {
    const copy = new Projection(workspace, header.indexes());
    const numbers = header
      .indexes()
      .filter((index) => ["number", "percent"].includes(classifiers[index]!.reading().type ?? ""))
      .map((index) => ({ index, column: new NumberColumn(input, index) }));
    for (const row of kept) {
      const result = copy.of(row);
      for (const { index, column } of numbers)
        if (column.parse(row) === "number") result.set(index, rounded(row.text(index), column, digits));
      yield result;
    }
  }

  return {
    rows(batch) {
      for (const row of batch) {
        for (const classifier of classifiers) classifier.see(row);
        kept.add(row);
      }
    },
    async end() {
      await sink.rows(roundedRows());
      kept.dispose();
      await sink.end?.();
    },
  };
}
