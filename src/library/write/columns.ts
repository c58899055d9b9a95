// Which members of the rows are written, and under what names.
import { CsvuError, counted, quoted, usageError } from "../../core/diagnostics/index.js";
import { computedField, type Cell, type Field } from "../../core/table/index.js";
import { renamed } from "../renaming.js";
import { isObject } from "../option-checks.js";
import { cellOf } from "./cells.js";
import type { WriteOptions } from "./types.js";

type Key = string | number;

const SAMPLE_ROWS = 1000;

const isIndex = (key: Key): boolean => /^\d+$/.test(String(key));

function keysOf(first: unknown, { headers }: WriteOptions): Key[] {
  if (isObject(first) && !Array.isArray(first)) return Object.keys(first);
  const length = Math.max(Array.isArray(first) ? first.length : 0, Array.isArray(headers) ? headers.length : 0);
  return Array.from({ length }, (_, index) => index);
}

function namesFor(own: readonly string[], headers: WriteOptions["headers"]): readonly string[] {
  if (headers === undefined) return own;
  if (typeof headers !== "object") return renamed(own, headers, "headers");
  if (headers.length === own.length) return headers;
  throw usageError(
    `headers has ${counted(headers.length, "name")} for ${counted(own.length, "field")}`,
    "give one for each",
  );
}

export class Columns {
  readonly names: readonly string[];
  /** A field whose first value is a number has a decimal point, whatever the text in other fields has. */
  readonly fields: readonly (string | Field)[];
  readonly hasHeader: boolean;
  private readonly keys: readonly Key[];
  /** Set if the keys come from the first row. Any other key is then an error. */
  private readonly known: ReadonlySet<string> | undefined;
  /** By column: whether every object inherits a member of that name, which does not count as a value. */
  private readonly isBuiltIn: readonly boolean[];
  private readonly fitsArrays: boolean;
  private count = 0;

  /** `first` is undefined if there are no rows. `rows` has them all if they are at hand, or else the first. */
  constructor(first: unknown, options: WriteOptions, rows: readonly unknown[]) {
    const keys = (this.keys = options.fields ?? keysOf(first, options));
    const isArray = first === undefined ? keys.every((key) => typeof key === "number") : Array.isArray(first);
    const own = keys.map((key) => (isArray && isIndex(key) ? `field${Number(key) + 1}` : String(key)));
    this.names = namesFor(own, options.headers);
    const sample = rows.slice(0, SAMPLE_ROWS) as (Record<Key, unknown> | undefined)[];
    const isNumber = (key: Key): boolean => typeof sample.find((row) => (row?.[key] ?? "") !== "")?.[key] === "number";
    this.fields = this.names.map((name, index) => (isNumber(keys[index]!) ? computedField(name) : name));
    this.hasHeader = !isArray || options.headers !== undefined;
    this.known = options.fields ? undefined : new Set(keys.map(String));
    this.isBuiltIn = keys.map((key) => key in Object.prototype);
    this.fitsArrays = keys.every(isIndex);
  }

  cellsOf(row: unknown): Cell[] {
    const number = ++this.count;
    this.check(row);
    return this.keys.map((key, index) =>
      this.isBuiltIn[index] && !Object.hasOwn(row, key) ? null : cellOf(row[key], key, number),
    );
  }

  private check(row: unknown): asserts row is Record<Key, unknown> {
    const { known, keys } = this;
    if (Array.isArray(row)) {
      if (!this.fitsArrays)
        throw this.rowError("is an array, but the fields are names", "give objects, or indexes as fields");
      if (known && row.length > keys.length)
        throw this.rowError(
          `has ${counted(row.length, "cell")} for ${counted(keys.length, "field")}`,
          "list them in fields",
        );
    } else if (!isObject(row) || Symbol.iterator in row) {
      throw new CsvuError(`row ${this.count} is not a plain object or array`, {
        hint: "give one of those for each row",
      });
    } else if (known) {
      const added = Object.keys(row).find((key) => !known.has(key));
      if (added !== undefined)
        throw this.rowError(
          `has the key ${quoted(added)}, which the first row lacks`,
          "list the keys to write in fields",
        );
    }
  }

  private rowError(cause: string, hint: string): CsvuError {
    return new CsvuError(`row ${this.count} ${cause}`, { code: "field", hint });
  }
}
