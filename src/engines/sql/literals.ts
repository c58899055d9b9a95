// Adds casts to quoted text and parameters, so that they keep their whole value. DuckDB would give them the type of the
// other operand: '2.5' compared with integers would become 3, and a time compared with dates would become midnight.
import { readDate, readMonthOrTime, utcText } from "../../core/values/index.js";
import { MAX_DIGITS, kindOf, sqlText, type Connection } from "../../support/duckdb/index.js";
import { expressionsOf, type Expression } from "./plan.js";
import { rewritten, type Statement } from "./statements.js";

/** Rewrites a literal or a parameter, given as it is written. */
export interface Cast {
  readonly isNumber: boolean;
  apply(written: string): string;
}

const NUMBER = /^[-+]?(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?$/i;
const TIME = /^\s*\d+[-/]\d+[-/]\d+[ T]+\d+:\d/;

/** How many digits a number has before its point, after it, and in all, without the zeros at its ends. */
export function digitsOf(text: string): { whole: number; decimals: number; significant: number } | undefined {
  const [all, whole = "", fraction = "", exponent = 0] = NUMBER.exec(text.trim().replaceAll("_", "")) ?? [];
  if (all === undefined) return undefined;
  const digits = whole + fraction;
  const [first, end] = [digits.search(/[1-9]/), digits.search(/[1-9]0*$/) + 1];
  if (first < 0) return { whole: 0, decimals: 0, significant: 0 };
  const point = whole.length + Number(exponent);
  return { whole: Math.max(0, point - first), decimals: Math.max(0, end - point), significant: end - first };
}

/** The written text stays in the statement, since a parameter must still be used. */
function replacedBy(value: string, type: string): Cast {
  return { isNumber: false, apply: (written) => `coalesce(${sqlText(value)}, ${written})::${type}` };
}

function timeCast(text: string, type: string): Cast | undefined {
  const date = readMonthOrTime(text) ?? (TIME.test(text) ? readDate(text)?.usual : undefined);
  const isFine = type.endsWith("_NS") || /[1-9]/.test(date?.fraction.slice(6) ?? "");
  if (!type.startsWith("TIMESTAMP") && type !== "DATE")
    return date?.only === "time" ? replacedBy(utcText(date, 9), isFine ? "TIME_NS" : "TIME") : undefined;
  if (date?.only === "month") return replacedBy(utcText(date, 0).slice(0, 10), "DATE");
  if (!TIME.test(text)) return undefined;
  if (date && isFine) return replacedBy(utcText(date, 9), "TIMESTAMP_NS");
  // Columns are in UTC, and a plain cast would drop the offset.
  return { isNumber: false, apply: (written) => `${written}::TIMESTAMPTZ::TIMESTAMP` };
}

function castFor(text: string, { id, type_info: info }: Expression["return_type"]): Cast | undefined {
  if (/^(?:DATE|TIME(?:STAMP)?(?:_NS)?)$/.test(id)) return timeCast(text, id);
  const { whole = 0, decimals = 0 } = digitsOf(text) ?? {};
  if (kindOf(id) !== "exact" || decimals <= (info?.scale ?? 0)) return undefined;
  // DuckDB reads the digits before it applies an exponent, so they need room as they stand too.
  const width = Math.min(MAX_DIGITS, Math.max(whole, text.search(/[.e]/i)) + decimals);
  const type = whole + decimals > MAX_DIGITS ? "DOUBLE" : `DECIMAL(${width},${decimals})`;
  return { isNumber: true, apply: (written) => `${written}::${type}` };
}

/** The same tokens, with each parameter as quoted text. This is only for asking DuckDB about the statement. */
export function withValues(statement: Statement, values: ReadonlyMap<string, string | null>): Statement {
  let last = 0;
  return rewritten(statement, ({ word }) => {
    if (!/^(?:\?\d*|\$[^$]+)$/.test(word)) return undefined;
    const name = word.slice(1) || String(last + 1);
    last = Math.max(last, Number(name) || 0);
    const value = values.get(name);
    return value === null ? "NULL" : value === undefined ? undefined : sqlText(value);
  });
}

/** The casts to add, by the index of the token. The statement has its parameters written out. */
export async function exactCasts(connection: Connection, { text, tokens }: Statement): Promise<Map<number, Cast>> {
  const atRisk = new Map<number, number>();
  let [passed, offset] = [0, 0];
  for (const [index, { name, start }] of tokens.entries()) {
    if (text[start] !== "'" || !(TIME.test(name) || readMonthOrTime(name) || digitsOf(name)?.decimals)) continue;
    offset += Buffer.byteLength(text.slice(passed, start));
    passed = start;
    atRisk.set(offset, index);
  }
  const casts = new Map<number, Cast>();
  if (atRisk.size === 0) return casts;
  for (const { type, query_location: at, return_type: to, children } of (await expressionsOf(connection, text)) ?? []) {
    const index = atRisk.get(at);
    // A cast that the query spells out has a place of its own.
    if (index === undefined || type !== "OPERATOR_CAST" || children?.[0]?.type !== "VALUE_CONSTANT") continue;
    const cast = children[0].query_location === at ? castFor(tokens[index]!.name, to) : undefined;
    if (cast) casts.set(index, cast);
  }
  return casts;
}
