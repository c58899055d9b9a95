// Writes cell by cell: for dialects that the kernel cannot write, and where an option gives unquoted text a meaning.
import { errorAt, quoted, usageError } from "../../../core/diagnostics/index.js";
import type { Row } from "../../../core/table/index.js";
import type { TableWriter, WriteSetup } from "../contract.js";
import { CellEncoder } from "./cell-encoder.js";
import type { Dialect } from "./dialect.js";

export function checkNullText(text: string, { separator, quote }: Dialect): void {
  if (!text.includes(separator) && !/[\r\n]/.test(text) && !(quote && text.includes(quote))) return;
  throw usageError(
    `--null ${quoted(text)} cannot be written without quotes`,
    "give text with no separator, quote or line end",
  );
}

/** With `--null`, null is written as that text without quotes, and the text itself is quoted. */
export function nullAwareCell(encoder: CellEncoder, nullText: string, row: Row, index: number, guard: boolean): string {
  if (row.isNull(index)) return nullText;
  const text = row.text(index);
  if (text === nullText && !encoder.dialect.quote) {
    throw errorAt(row, `without quotes, the text ${quoted(text)} would be read back as null`, {
      hint: `give another --null, or --output-quote-char '"'`,
    });
  }
  return encoder.encode(text, guard || text === nullText);
}

/** Makes a writer of rows. One that has the cells of `header` gets more quotes, so as not to be that line again. */
export type WriterUnder = (header: Row | undefined) => TableWriter;

export async function cellWriter(setup: WriteSetup, dialect: Dialect): Promise<WriterUnder> {
  const { options, buffer, notes, nullText } = setup;
  if (nullText !== undefined) checkNullText(nullText, dialect);
  const encoder = await CellEncoder.for(dialect, options);
  const lineEnd = options.outputCrlf ? "\r\n" : "\n";
  return (header) => ({
    isRowIndependent: () => true,
    row(row) {
      const cells = row.texts();
      const looksLikeComment = options.outputComment !== undefined && cells[0]!.startsWith("#");
      const guardsFirst = looksLikeComment || CellEncoder.isAmbiguousRecord(cells);
      const isRepeat = header !== undefined && cells.every((cell, index) => cell === header.text(index));
      const firstBare = isRepeat
        ? cells.findIndex((cell, index) => encoder.encode(cell, index === 0 && guardsFirst) === cell)
        : -1;
      const guards = (index: number): boolean =>
        (index === 0 && guardsFirst) ||
        index === firstBare ||
        CellEncoder.looksLikePadding(cells[index]!, index, cells.length);
      const spelled = cells.map((cell, index) =>
        nullText === undefined
          ? encoder.encode(cell, guards(index))
          : nullAwareCell(encoder, nullText, row, index, guards(index)),
      );
      const isBare = cells.length === 1 ? /^ *$/.test(spelled[0]!) : spelled.every((cell) => cell === "");
      if (isBare && nullText !== "")
        notes.note("without quotes, a row of empty cells reads back only with --keep-empty-rows", row);
      buffer.text(spelled.join(dialect.separator) + lineEnd);
    },
  });
}
