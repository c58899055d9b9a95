// A program's numbers as parameters. They are bound as text like any other, and a cast gives them their type.
import type { Cell } from "../../core/table/index.js";
import { MAX_DIGITS } from "../../support/duckdb/index.js";
import { rewritten, type Statement } from "./statements.js";

export type Parameter = Cell | number | bigint;

export function parameterText(value: Parameter): Cell {
  return value === null ? null : String(value);
}

/** The type that the number would have if it were written in the statement. */
function typeOf(value: number | bigint): string {
  const [, whole, fraction] = /^-?(\d+)(?:\.(\d+))?$/.exec(String(value)) ?? [];
  if (whole === undefined) return "DOUBLE";
  if (fraction) return `DECIMAL(${whole.length + fraction.length},${fraction.length})`;
  if (whole.length > MAX_DIGITS) return "BIGNUM";
  return whole.length <= 9 ? "INTEGER" : whole.length <= 18 ? "BIGINT" : "HUGEINT";
}

/** `values` start with the statement's first. */
export function withNumberCasts(statement: Statement, values: readonly Parameter[]): Statement {
  const { tokens } = statement;
  const named = new Map<string, number>();
  let last = 0;
  return rewritten(statement, ({ word }, at, written) => {
    if (!/^(?:\?\d*|\$[^$]+)$/.test(word)) return undefined;
    const position = Number(word.slice(1)) || (named.get(word) ?? last + 1);
    if (word !== "?") named.set(word, position);
    last = Math.max(last, position);
    const value = values[position - 1];
    if (typeof value !== "number" && typeof value !== "bigint") return undefined;
    // In `sku = ?`, the number takes the column's type. Otherwise 7 would also find the code 007.
    const [before, after] = [`${tokens[at - 2]?.word} ${tokens[at - 1]?.word}`, tokens[at + 1]?.word ?? ""];
    const standsAlone = /(?:[^<>] =|< >)$/.test(before) && !/^[-+*/%^]$/.test(after);
    return standsAlone ? undefined : `CAST(${written} AS ${typeOf(value)})`;
  });
}
