// A column that reads in two ways is loaded as text, and a statement that needs its values is refused. Such a column
// has a collation that changes nothing, which DuckDB carries through views and subqueries to every use in its plan.
import type { Connection } from "../../support/duckdb/index.js";
import { visitPlan } from "./plan.js";

const COLLATION = "posix";
export const AMBIGUOUS_TEXT = `VARCHAR COLLATE ${COLLATION}`;

interface Node {
  readonly type?: string;
  readonly alias?: string;
  readonly return_type?: { readonly id: string; readonly type_info: { readonly collation?: string } | null };
  readonly qname?: { readonly path: readonly string[] };
  readonly children?: readonly Node[];
  /** Of a sort key. */
  readonly null_order?: string;
  readonly expression?: Node;
  /** Of a join's condition. */
  readonly comparison?: string;
  readonly left?: Node;
  readonly right?: Node;
}

/** Functions that put values in order. */
const ORDERING = /^(?:min|max|least|greatest|(?:approx_)?quantile\w*|median|list_(?:reverse_)?sort)$/;
/** These order by their second argument. */
const ORDERING_BY = /^(?:arg_?(?:min|max)\w*|(?:min|max)_by)$/;
/** These give the cell back, and not a piece of it that the user has cut out as text. */
const PASSING = /^(?:__cast|[lr]?trim|lower|upper|nullif|any_value|first|last|lag|lead)$/;

function operandsByValue({
  type = "",
  children = [],
  qname,
  return_type: result,
  ...node
}: Node): (Node | undefined)[] {
  if (node.null_order) return [node.expression];
  if (node.comparison) return [node.left, node.right];
  const name = qname?.path.at(-1) ?? "";
  if (ORDERING_BY.test(name)) return [children[1]];
  const isConversion = type === "OPERATOR_CAST" && result?.id !== "VARCHAR";
  return isConversion || (result && type.startsWith("COMPARE_")) || ORDERING.test(name) ? [...children] : [];
}

function wholeCell(node: Node | undefined): Node | undefined {
  if (node?.type === "BOUND_REF") return node.return_type?.type_info?.collation === COLLATION ? node : undefined;
  const passes = node?.type === "OPERATOR_COALESCE" || PASSING.test(node?.qname?.path.at(-1) ?? "");
  return passes ? node!.children?.map(wholeCell).find(Boolean) : undefined;
}

interface AmbiguousUses {
  /** The name under which the statement first compares, orders or converts such a column. */
  readonly byValue: string | undefined;
  /** All the names that it has for such columns. */
  readonly names: ReadonlySet<string>;
}

/** The statement has its parameters written out. */
export async function ambiguousUses(connection: Connection, text: string): Promise<AmbiguousUses> {
  let use: Node | undefined;
  const names = new Set<string>();
  await visitPlan(connection, text, (node: Node) => {
    use ??= operandsByValue(node).map(wholeCell).find(Boolean);
    if (node.alias && wholeCell(node)) names.add(node.alias);
  });
  return { byValue: use && (use.alias ?? ""), names };
}
