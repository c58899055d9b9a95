// Handles totals that overflow DuckDB's DECIMAL. One tiny number with 17 digits gives its column so many decimals that
// few digits are left before the point. When DuckDB reports that, the total is computed from doubles instead.
import { messageOf } from "../../core/diagnostics/index.js";
import { foldAscii } from "../../core/table/index.js";
import type { Column } from "./columns.js";
import { rewritten, type Statement } from "./statements.js";

const TOTALS = ["sum", "avg", "mean"];

export function isSumOverflow(error: unknown): boolean {
  return /Overflow in (?:SUM of DECIMAL|HUGEINT addition)/.test(messageOf(error));
}

/** Changes only the totals that may overflow. Undefined if there are none. */
export function withDoubleSums(statement: Statement, columns: readonly Column[]): Statement | undefined {
  const { tokens } = statement;
  const names = new Set(columns.flatMap(({ name, mayOverflowSum }) => (mayOverflowSum ? foldAscii(name) : [])));
  const changes = new Map<number, string>();
  tokens.forEach(({ word, depth }, at) => {
    if (!TOTALS.includes(word) || tokens[at + 1]?.word !== "(") return;
    const open = tokens[at + 2]?.word === "distinct" ? at + 2 : at + 1;
    let close = at + 2;
    while (close < tokens.length && tokens[close]!.depth > depth) close++;
    if (!tokens.slice(open, close).some(({ name }) => names.has(foldAscii(name)))) return;
    changes.set(open, `${tokens[open]!.word} (`).set(close, ")::DOUBLE)");
  });
  return changes.size > 0 ? rewritten(statement, (_, at) => changes.get(at)) : undefined;
}
