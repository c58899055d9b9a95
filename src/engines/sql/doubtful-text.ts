// A column that reads in two ways, or that has a stray cell among its numbers or dates, is loaded as text. A statement
// whose answer would then be wrong is refused. Such a column has a collation that changes nothing, which DuckDB carries
// through views and subqueries to every use in its plan.
import { errorAt, quoted, type CsvuError, type Notes } from "../../core/diagnostics/index.js";
import { foldAscii } from "../../core/table/index.js";
import { HINT_FOR_TEXT } from "../../core/values/index.js";
import type { Connection } from "../../support/duckdb/index.js";
import type { Column } from "./columns.js";
import { visitPlan } from "./plan.js";
import type { Statement } from "./statements.js";

const [AMBIGUOUS, MIXED] = ["posix", "c"];

interface Node {
  readonly type?: string;
  readonly alias?: string;
  readonly return_type?: { readonly id: string; readonly type_info: { readonly collation?: string } | null };
  readonly qname?: { readonly path: readonly string[] };
  readonly children?: readonly Node[];
  /** Of a constant. */
  readonly value?: { readonly value?: unknown };
  /** Of a sort key. */
  readonly null_order?: string;
  readonly expression?: Node;
  /** Of a join's condition. */
  readonly comparison?: string;
  readonly left?: Node;
  readonly right?: Node;
}

/** To `rank` is to choose rows or values by their order. `match day` is a test for equality with an ISO date. */
type Purpose = "sort" | "rank" | "match" | "match day" | "convert";

interface Use {
  readonly purpose: Purpose;
  readonly cell: Node;
}

/** Functions that put values in order. */
const ORDERING = /^(?:min|max|least|greatest|(?:approx_)?quantile\w*|median|list_(?:reverse_)?sort)$/;
/** These order by their second argument. */
const ORDERING_BY = /^(?:arg_?(?:min|max)\w*|(?:min|max)_by)$/;
/** These give the cell back, and not a piece of it that the user has cut out as text. */
const PASSING = /^(?:__cast|[lr]?trim|lower|upper|nullif|any_value|first|last|lag|lead)$/;
export const ISO_DAY = /^\d{4}-\d\d-\d\d/;
/** With one of these words, a sort decides which rows or values come out. */
const RANKING_WORDS = ["limit", "offset", "fetch", "over"];

export function textType({ ambiguity, stray }: Column): string | undefined {
  return (ambiguity ?? stray) && `VARCHAR COLLATE ${ambiguity ? AMBIGUOUS : MIXED}`;
}

function isDay(node: Node | undefined): boolean {
  return node?.type === "OPERATOR_CAST" ? isDay(node.children?.[0]) : ISO_DAY.test(String(node?.value?.value));
}

function compared(comparison: string, operands: readonly (Node | undefined)[]): Purpose {
  return /LESS|GREATER|BETWEEN/.test(comparison) ? "rank" : operands.some(isDay) ? "match day" : "match";
}

function operandsByValue(node: Node): [Purpose, readonly (Node | undefined)[]] | undefined {
  const { type = "", children = [], return_type: result } = node;
  if (node.null_order) return ["sort", [node.expression]];
  if (node.comparison) return [compared(node.comparison, []), [node.left, node.right]];
  const name = node.qname?.path.at(-1) ?? "";
  if (ORDERING_BY.test(name)) return ["rank", [children[1]]];
  if (ORDERING.test(name)) return ["rank", children];
  if (result && type.startsWith("COMPARE_")) return [compared(type, children), children];
  return type === "OPERATOR_CAST" && result?.id !== "VARCHAR" ? ["convert", children] : undefined;
}

function collationOf(node: Node): string | undefined {
  return node.return_type?.type_info?.collation;
}

function wholeCell(node: Node | undefined): Node | undefined {
  if (node?.type === "BOUND_REF") return [AMBIGUOUS, MIXED].includes(collationOf(node)!) ? node : undefined;
  const passes = node?.type === "OPERATOR_COALESCE" || PASSING.test(node?.qname?.path.at(-1) ?? "");
  return passes && node!.return_type?.id === "VARCHAR" ? node!.children?.map(wholeCell).find(Boolean) : undefined;
}

/** Why the column cannot give the values that a statement needs. */
export function whyText({ name, ambiguity, stray }: Column): CsvuError | undefined {
  const hint = `${HINT_FOR_TEXT}; --text compares it as text`;
  return ambiguity ?? (stray && errorAt(stray.place, `field ${quoted(name)} is text: ${stray.reason}`, { hint }));
}

/** The column that a use most likely means. The statement may have given it another name. */
function columnOf({ cell }: Use, { tokens }: Statement, columns: readonly Column[]): Column | undefined {
  const suspects = columns.filter((column) => (collationOf(cell) === MIXED ? column.stray : column.ambiguity));
  const among = (names: readonly string[]): Column | undefined =>
    suspects.find((column) => names.some((name) => foldAscii(name) === foldAscii(column.name)));
  return among([cell.alias ?? ""]) ?? among(tokens.map(({ name }) => name)) ?? suspects[0];
}

/**
 * The statement has its parameters written out. Returns all the names that it has for ambiguous columns. A column with a
 * stray cell can still be matched, cast and listed in order, since that is how one finds and mends the cell.
 */
export async function refuseDoubtfulText(
  connection: Connection,
  statement: Statement,
  columns: readonly Column[],
  notes: Notes,
): Promise<Set<string>> {
  const names = new Set<string>();
  if (!columns.some(textType)) return names;
  const uses: Use[] = [];
  await visitPlan(connection, statement.text, (node: Node) => {
    const [purpose, operands = []] = operandsByValue(node) ?? [];
    for (const cell of operands.map(wholeCell)) if (cell) uses.push({ purpose: purpose!, cell });
    const whole = node.alias && wholeCell(node);
    if (whole && collationOf(whole) === AMBIGUOUS) names.add(node.alias);
  });
  const sortRanks = statement.tokens.some(({ word }) => RANKING_WORDS.includes(word));
  // A summary shows each column's type beside its extremes.
  const isSummary = statement.tokens.some(({ word }) => word === "summarize");
  const sorted = new Set<Column>();
  for (const use of uses) {
    const column = columnOf(use, statement, columns);
    if (!column || (isSummary && !column.ambiguity)) continue;
    const purpose = use.purpose === "sort" && sortRanks ? "rank" : use.purpose;
    if (column.ambiguity || purpose === "rank" || (purpose === "match day" && column.hasLocalDates))
      throw whyText(column)!;
    if (purpose === "sort") sorted.add(column);
  }
  for (const { name, stray } of sorted)
    notes.note(`field ${quoted(name)} is sorted as text: ${stray!.reason}; ${HINT_FOR_TEXT}`, stray!.place);
  return names;
}
