// Gives numbers that come from another table the decimal mark of the column that they go into.
import { bytes } from "../kernel/index.js";
import type { DecimalMark, Field, Reading, Row, Table } from "../table/index.js";
import { surroundingMark } from "./decimal-mark.js";
import { NumberColumn } from "./number-column.js";
import { readNumber } from "./number-syntax.js";

const [COMMA, POINT] = [0x2c, 0x2e];

export interface IncomingNumbers {
  /** The source's field, as it is once its cells are respelled. */
  readonly field: Field;
  /** Edits a cell of the source, which stands at `at` in a row that may be changed. */
  respell(row: Row, at: number): void;
}

function hasClearNumbers({ kind = "number", isCodes, ambiguity, hasBothMarks, ofRow }: Reading): boolean {
  return kind === "number" && !isCodes && !ambiguity && !hasBothMarks && !ofRow;
}

function hasMark(row: Row, index: number): boolean {
  for (let at = row.start(index), end = row.end(index); at < end; at++)
    if (bytes[at] === COMMA || bytes[at] === POINT) return true;
  return false;
}

/** Only the marks change, so that a currency and trailing zeros stay. */
function withMark(text: string, mark: DecimalMark): string {
  const swapped = text.replace(/[.,](?=\d)/g, (found) => (found === "." ? "," : "."));
  // Indian groups have no spelling beside a decimal comma.
  return readNumber(swapped, true)?.[mark] === undefined ? swapped.replaceAll(mark === "," ? "." : ",", "") : swapped;
}

/** Undefined if the cells can stay as they are, or if either side's mark is unclear. A new field has no `index`. */
export function incomingNumbers(
  table: Table,
  index: number | undefined,
  source: Table,
  sourceIndex: number,
): IncomingNumbers | undefined {
  const own = index === undefined ? undefined : table.header.reading(index);
  if (own ? !hasClearNumbers(own) || table.declaredTypes?.[index!] : !table.inPlace) return undefined;
  const given = source.header.reading(sourceIndex);
  if (!hasClearNumbers(given)) return undefined;
  const mark = surroundingMark(table, index) ?? (own?.isMarkAssumed ? "." : undefined);
  if (!mark || mark === given.decimalMark) return undefined;
  const numbers = new NumberColumn(source, sourceIndex);
  numbers.warnsOfCurrencies = false;
  return {
    field: {
      ...source.header.fields[sourceIndex]!,
      reading: () => ({ ...given, decimalMark: mark, isMarkAssumed: false }),
    },
    respell(row, at) {
      if (!hasMark(row, at)) return;
      const text = row.text(at);
      if (numbers.parseText(text) === "number" && numbers.decimalMark !== mark) row.set(at, withMark(text, mark));
    },
  };
}
