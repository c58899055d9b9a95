// Turns the sort options into an order of rows.
import { CsvuError, usageError } from "../../core/diagnostics/index.js";
import type { CustomOrder } from "../../core/spill/index.js";
import type { Row, Table } from "../../core/table/index.js";
import { NumberColumn } from "../../core/values/index.js";
import { AlphabeticalPart } from "./alphabetical.js";
import { numberPart, textPart, typedPart, valuePart, type KeyPart } from "./field-keys.js";
import { directionOf, localeOf, type Direction, type RowOrderOptions } from "./options.js";
import { appendValue, kindOf } from "./value-keys.js";

/** Either the parts of a key that compares as bytes, or the user's own comparison. */
export interface RowOrder {
  readonly parts: readonly KeyPart[];
  readonly custom?: CustomOrder<unknown>;
  /** Whether `custom.value` runs the user's code, and so must be called once for each row, in order. */
  readonly hasKeyCode?: boolean;
}

/** A key of `-f`, which has a `locale`, or of `--by-field`. */
function fieldPart(table: Table, spec: string, direction: Direction, asText: boolean, locale?: string): KeyPart {
  const prefix = /^[-+~]/.test(spec) && table.header.exactly(spec).length === 0 ? spec[0] : "";
  const index = table.header.indexOf(prefix ? spec.slice(1) : spec);
  const reverse = direction.reverse !== (prefix === "-" || prefix === "~");
  if (!locale && (prefix === "+" || prefix === "-")) return valuePart(table, index, reverse);
  const byCodePoint = textPart(index, reverse, direction.ignoreCase);
  if (asText) return byCodePoint;
  const text = locale ? new AlphabeticalPart(table, index, { ...direction, reverse }, locale) : byCodePoint;
  return typedPart(table, index, reverse, text);
}

/** The result of the user's comparison, checked. */
export function comparison(result: unknown, reverse: boolean): number {
  if (typeof result === "number" && !Number.isNaN(result)) return reverse ? -result : result;
  const hint = Number.isNaN(result)
    ? "if a cell is missing, give it a value, as in ($a.n || 0) - ($b.n || 0); compare texts with cmp(a, b)"
    : "give a number: a - b for numbers, cmp(a, b) for texts";
  throw new CsvuError(`the code of --by-code gave ${kindOf(result)}`, { hint });
}

async function orderByCode(table: Table, options: RowOrderOptions, direction: Direction): Promise<RowOrder> {
  const { RowCode, compilePlain, refuseConstant, rowObject } = await import("../expr/index.js");
  refuseConstant(options.key, "--key", "--by-field");
  refuseConstant(options.byCode, "--by-code", "--by-field");
  const keyCode = options.key === undefined ? undefined : new RowCode(options.key, table, { flag: "--key" });
  if (options.byCode === undefined)
    return {
      parts: [
        { append: (key, row) => appendValue(key, keyCode!.key(keyCode!.run(row), !direction.routine), direction) },
      ],
    };
  const compare = compilePlain(options.byCode, "--by-code", ["$a", "$b"], { rowsOf: keyCode ? undefined : table });
  const folded = (value: unknown): unknown =>
    direction.ignoreCase && typeof value === "string" ? value.toLowerCase() : value;
  const value = (row: Row): unknown =>
    keyCode ? folded(keyCode.key(keyCode.run(row), false)) : rowObject(table.header, row.texts());
  return {
    parts: [],
    hasKeyCode: keyCode !== undefined,
    custom: { value, compare: (a, b) => comparison(compare(a, b), direction.reverse) },
  };
}

export async function rowOrder(table: Table, options: RowOrderOptions): Promise<RowOrder> {
  const direction = directionOf(options);
  if (options.key !== undefined || options.byCode !== undefined) return orderByCode(table, options, direction);
  if (options.field.length > 0)
    return { parts: options.field.map((spec) => fieldPart(table, spec, direction, options.asText, localeOf(options))) };
  if (options.byField.length > 0)
    return { parts: options.byField.map((spec) => fieldPart(table, spec, direction, options.asText)) };
  if (direction.routine === "numerically")
    return { parts: [numberPart(new NumberColumn(table, 0), direction.reverse)] };
  if (direction.routine) return { parts: [{ append: (key, row) => appendValue(key, row.text(0), direction) }] };
  if (table.header.width > 1)
    throw usageError(
      "the table has several fields to sort by",
      "name one with -f, or with --by-field for text in the order of code points",
    );
  const text = textPart(0, direction.reverse, direction.ignoreCase);
  return { parts: [options.asText ? text : typedPart(table, 0, direction.reverse, text)] };
}
