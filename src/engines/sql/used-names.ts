// Finds the columns that a query can reach, so that the others are neither typed nor loaded.
import { foldAscii } from "../../core/table/index.js";
import type { Connection } from "../../support/duckdb/index.js";
import type { Statement } from "./statements.js";

/** An object of DuckDB's syntax tree. */
interface Node {
  readonly type?: unknown;
  readonly ref_type?: string;
  readonly alias?: string;
  readonly table_name?: string;
  readonly column_name_alias?: readonly string[];
  readonly column_names?: readonly string[];
  readonly function?: { readonly function_name?: string };
  readonly qualified_name?: { readonly path?: readonly string[] };
}

const TAKES_ALL = /^(?:STAR|POSITIONAL_REFERENCE|PIVOT|SHOW_REF|(?:INSERT|UPDATE|DELETE|MERGE|COPY)\w*)$/;
const CATALOG = /^(?:duckdb|pg|pragma|sqlite)_/i;
/** Other table functions may look at a table that a string names. */
const READS_NO_TABLE = /^(?:range|generate_series|unnest)$/i;

function reachesUnnamed({ type, ...node }: Node): boolean {
  if (type === "BASE_TABLE") return CATALOG.test(node.table_name ?? "") || node.column_name_alias !== undefined;
  if (type === "TABLE_FUNCTION") return !READS_NO_TABLE.test(node.function?.function_name ?? "");
  return node.ref_type === "NATURAL" || (typeof type === "string" && TAKES_ALL.test(type));
}

/** All names in the statements, folded. Undefined if they may use a column without naming it, or are not all queries. */
export async function usedNames(
  connection: Connection,
  statements: readonly Statement[],
): Promise<ReadonlySet<string> | undefined> {
  const serialize = "SELECT json_serialize_sql(?::VARCHAR, skip_empty := true, skip_null := true)";
  const result = await connection.run(serialize, [statements.map(({ text }) => text).join("\n;")]);
  const nodes: Node[] = [];
  const tree = JSON.parse(String((await result.getRows())[0]![0]), (_, value: unknown) => {
    if (typeof value === "object" && value !== null) nodes.push(value);
    return value;
  }) as { readonly error: boolean };
  if (tree.error || nodes.some(reachesUnnamed)) return undefined;

  // A table's name stands for its whole row, as in `to_json(t)` or `t.to_json()`.
  const tables = nodes.flatMap((node) => (node.type === "BASE_TABLE" ? [node.table_name ?? "", node.alias ?? ""] : []));
  const values = nodes.flatMap(({ type, column_names: names, qualified_name: name }) =>
    type === "FUNCTION" ? (name?.path?.slice(0, -1) ?? []) : (names?.slice(-1) ?? []),
  );
  const valueNames = new Set(values.map(foldAscii));
  if (tables.some((name) => valueNames.has(foldAscii(name)))) return undefined;
  return new Set([...valueNames, ...statements.flatMap(({ tokens }) => tokens.map(({ name }) => foldAscii(name)))]);
}
