// How DuckDB has typed the expressions of a statement.
import type { Connection } from "../../support/duckdb/index.js";

export interface Expression {
  readonly type: string;
  /** Its offset in the statement, in bytes. */
  readonly query_location: number;
  readonly return_type: { readonly id: string; readonly type_info: { readonly scale?: number } | null };
  readonly qname?: { readonly path: readonly string[] };
  readonly children?: readonly Expression[];
}

/** Shows each object of the plan of a statement with no parameters. False if DuckDB makes no plan for it. */
export async function visitPlan(connection: Connection, text: string, visit: (node: object) => void): Promise<boolean> {
  const result = await connection.run("SELECT json_serialize_plan(?::VARCHAR, optimize := false)", [text]);
  const plan = JSON.parse(String((await result.getRows())[0]![0]), (_, value: unknown) => {
    if (typeof value === "object" && value !== null) visit(value);
    return value;
  }) as { readonly error: boolean };
  return !plan.error;
}

/** The calls, operators and casts of such a statement. */
export async function expressionsOf(connection: Connection, text: string): Promise<Expression[] | undefined> {
  const expressions: Expression[] = [];
  const hasPlan = await visitPlan(connection, text, (node) => {
    if ("return_type" in node && "query_location" in node) expressions.push(node as Expression);
  });
  return hasPlan ? expressions : undefined;
}
