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

/** The calls, operators and casts of a statement with no parameters. Undefined if DuckDB makes no plan for it. */
export async function expressionsOf(connection: Connection, text: string): Promise<Expression[] | undefined> {
  const result = await connection.run("SELECT json_serialize_plan(?::VARCHAR, optimize := false)", [text]);
  const expressions: Expression[] = [];
  const plan = JSON.parse(String((await result.getRows())[0]![0]), (_, value: unknown) => {
    if (typeof value === "object" && value !== null && "return_type" in value && "query_location" in value)
      expressions.push(value as Expression);
    return value;
  }) as { readonly error: boolean };
  return plan.error ? undefined : expressions;
}
