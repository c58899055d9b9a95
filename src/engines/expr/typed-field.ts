// Converts a field's cells to the values that the user's code sees.
import { bytes, intAt, kernel } from "../../core/kernel/index.js";
import type { DeclaredType, Row, Table } from "../../core/table/index.js";
import { sampledKind } from "../../core/values/column-kind.js";
import { NumberColumn, isIpAddress, isCode, isMissing, sampleNumbers } from "../../core/values/index.js";

const DOLLAR = 0x24;
const ZERO = 0x30;

/** Most text shows by its first bytes that it is not a number. Only a currency like `US$` may put letters first. */
function startsAsText(start: number): boolean {
  const heap = bytes;
  const isSign = (byte: number): boolean => byte === DOLLAR || byte >= 0x80;
  return ((heap[start]! | 0x20) - 0x61) >>> 0 < 26 && !isSign(heap[start + 1]!) && !isSign(heap[start + 2]!);
}

/** One to four digits with no leading zero, else -1. It has no loop, whose end would be mispredicted in most rows. */
function smallInteger(start: number, length: number): number {
  if ((length - 1) >>> 0 > 3) return -1;
  const word = intAt(start) ^ 0x30303030;
  const digits = word << (32 - 8 * length);
  if (((digits + 0x06060606) | digits) & 0xf0f0f0f0 || ((word & 0xff) === 0 && length > 1)) return -1;
  const pairs = Math.imul(digits, 10) + (digits >>> 8);
  return (pairs & 0xff) * 100 + ((pairs >>> 16) & 0xff);
}

/** A field as code sees it: a number when the cell reads as one, else its text. */
export class TypedField {
  private readonly column: NumberColumn;
  private readonly numeric: boolean;
  private readonly textual: boolean;
  private isText: boolean | undefined;
  private readonly declared: DeclaredType | undefined;

  constructor(
    private readonly table: Table,
    private readonly index: number,
  ) {
    this.column = new NumberColumn(table, index);
    ({ numeric: this.numeric, textual: this.textual } = sampleNumbers(table, index));
    this.declared = table.declaredTypes?.[index];
  }

  /** NaN for a missing cell in a column of numbers. */
  read(row: Row): number | string {
    const { column, index } = this;
    if (this.declared) return this.readDeclared(row);
    const start = row.start(index);
    const small = this.numeric ? smallInteger(start, row.end(index) - start) : -1;
    if (small >= 0) return small;
    if (!this.numeric && startsAsText(start)) return row.text(index);
    const kind = column.parse(row);
    if (kind === "number") {
      if (this.textual && isIpAddress(row.text(index))) return row.text(index);
      const length = row.end(index) - start;
      const mayBeCode = length > 15 || (length > 1 && bytes[start]! <= ZERO);
      return mayBeCode && isCode(row.text(index)) ? row.text(index) : column.value;
    }
    if (kind === "unclear" && !this.textual) throw column.error(row);
    return kind === "missing" && this.numeric ? NaN : row.text(index);
  }

  /** Whether a text that `read` gave is a missing cell in a column that may hold numbers or dates. */
  lacksValue(text: string): boolean {
    this.isText ??= sampledKind(this.table, this.index) === "text";
    return !this.isText && isMissing(text);
  }

  /** The length of what `read` would give, if that plainly is ASCII text; otherwise -1. */
  plainLength(row: Row): number {
    const start = row.start(this.index);
    const end = row.end(this.index);
    return !this.declared && !this.numeric && startsAsText(start) && kernel.isAscii(start, end) ? end - start : -1;
  }

  private readDeclared(row: Row): number | string {
    return this.declared === "int" || this.declared === "float" ? this.column.number(row) : row.text(this.index);
  }
}
