import { Region, bytes, kernel, writeText } from "../kernel/index.js";
import type { Row, Workspace } from "../table/index.js";
import { Decimal, NumberColumn, instantOf, type ValueColumn } from "../values/index.js";

const doubleBytes = new Uint8Array(8);
const double = new DataView(doubleBytes.buffer);

/**
 * Builds a key of several parts whose bytes compare as the parts do, one after the other. Keys that are compared must
 * have the same kinds of parts in the same order, as far as their earlier parts are equal.
 */
export class KeyBytes {
  length = 0;
  private readonly region = new Region();

  constructor(workspace: Workspace) {
    workspace.own(this.region).reserve(1024);
  }

  get at(): number {
    return this.region.at;
  }

  clear(): this {
    this.length = 0;
    return this;
  }

  /** From 0 to 255: a tag that orders kinds of values, say. */
  byte(value: number, reverse = false): this {
    const at = this.room(1);
    bytes[at] = reverse ? ~value : value;
    this.length++;
    return this;
  }

  /** A cell's text, by code point. */
  cell(row: Row, index: number, reverse = false): this {
    const start = row.start(index);
    const end = row.end(index);
    return this.appendText(this.room(2 * (end - start) + 1), start, end, reverse);
  }

  text(text: string, reverse = false): this {
    // The UTF-8 is staged past the longest key that it can become.
    const longest = 3 * text.length;
    const target = this.room(2 * longest + 32 + longest);
    const staged = target + 2 * longest + 32;
    return this.appendText(target, staged, writeText(text, staged), reverse);
  }

  /** Any number but NaN. */
  number(value: number, reverse = false): this {
    double.setFloat64(0, value + 0);
    const at = this.room(8);
    // IEEE numbers order as bytes once the sign bit is flipped, and for negative ones all the others too.
    const flip = value < 0 !== reverse ? 0xff : 0;
    const heap = bytes;
    for (let index = 0; index < 8; index++) heap[at + index] = doubleBytes[index]! ^ flip;
    if (!(value < 0)) heap[at]! ^= 0x80;
    this.length += 8;
    return this;
  }

  /** The number that `column` has just read, to its last digit. */
  exactNumber(column: Pick<NumberColumn, "value" | "pastDouble">, reverse = false): this {
    const { value, pastDouble } = column;
    this.number(value, reverse);
    if (!pastDouble) return this.byte(1, reverse);
    // Several long numbers share a double, so they are ordered by their distance from its shortest digits.
    const pivot = Number.isFinite(value) ? Decimal.of(value) : Decimal.ZERO;
    const rest = pastDouble.minus(pivot);
    this.byte(rest.sign + 1, reverse);
    if (rest.sign === 0) return this;
    const digits = String(rest.abs().units);
    const backwards = rest.sign < 0 !== reverse;
    return this.number(digits.length - rest.scale, backwards).text(digits.replace(/0+$/, ""), backwards);
  }

  /** The number or date that `column` has just read, to its last digit. */
  value(column: ValueColumn, reverse = false): this {
    if (column instanceof NumberColumn) return this.exactNumber(column, reverse);
    const date = column.value!;
    const fraction = date.fraction ? Number(`0.${date.fraction}`) : 0;
    this.number(instantOf(fraction ? { ...date, fraction: "" } : date), reverse).byte(fraction ? 1 : 0, reverse);
    return fraction ? this.number(fraction, reverse) : this;
  }

  /** The address of that many free bytes. Whoever writes there adds to `length`. */
  room(size: number): number {
    const { region, length } = this;
    if (length + size > region.size) region.reserve(length + size, length);
    return region.at + length;
  }

  private appendText(target: number, start: number, end: number, reverse: boolean): this {
    this.length = kernel.appendTextKey(target, start, end, reverse ? 0xff : 0) - this.region.at;
    return this;
  }
}
