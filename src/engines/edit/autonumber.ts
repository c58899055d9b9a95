// Numbers new rows for `--autonumber`.
import { quoted, usageError } from "../../core/diagnostics/index.js";
import { option, type Header, type Row } from "../../core/table/index.js";

export const autonumberOptions = {
  autonumber: option.text({
    placeholder: "NAME[=START]",
    help: "Give the next number, at least START (1), to each new row in which this field is empty or #",
  }),
};

const INTEGER = /^\s*[+-]?\d+\s*$/;

/** The next number of a field. */
export class Autonumber {
  readonly index: number;
  /** A bigint only where a number would not be exact, as that is slower. */
  private largest: number | bigint;

  constructor(given: string, header: Header) {
    const [name = "", start = "1"] = given.split(/=(.*)/s);
    if (!INTEGER.test(start))
      throw usageError(`--autonumber cannot start at ${quoted(start)}`, "give a whole number, as in id=100");
    this.index = header.indexOf(name);
    this.largest = BigInt(start) - 1n;
  }

  static of(given: string | undefined, header: Header): Autonumber | undefined {
    return given === undefined ? undefined : new Autonumber(given, header);
  }

  see(row: Row): void {
    const text = row.text(this.index);
    if (!INTEGER.test(text)) return;
    const value = text.length > 15 ? BigInt(text) : Number(text);
    if (value > this.largest) this.largest = value;
  }

  isNeededFor(row: Row): boolean {
    return row.isEmpty(this.index) || row.text(this.index) === "#";
  }

  /** For each new row, once all the old ones are seen. */
  fill(row: Row): void {
    if (!this.isNeededFor(row)) return this.see(row);
    this.largest = BigInt(this.largest) + 1n;
    row.set(this.index, String(this.largest));
  }
}
