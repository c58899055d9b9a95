// Handles multiplications that overflow DuckDB's DECIMAL. A product has the decimal places of both factors, so long
// fractions leave no digits before the point. When DuckDB reports that, the product is computed as a double instead.
import { messageOf } from "../../core/diagnostics/index.js";
import type { Connection } from "../../support/duckdb/index.js";
import { expressionsOf } from "./plan.js";
import { rewritten, type Statement } from "./statements.js";

/** A product with up to this many decimals stays exact. */
export const SHORT_PRODUCT = 9;

export function isOverflow(error: unknown): boolean {
  return /Overflow in multiplication of DECIMAL|Needed scale \d+ to accurately/.test(messageOf(error));
}

/** The indexes of the `*` tokens that multiply. */
export function productsOf({ tokens }: Statement): number[] {
  return [...tokens.keys()].filter(
    (index) =>
      tokens[index]!.word === "*" &&
      !/^(?:[(,.*]|select|distinct|all|returning|set|insert)$/.test(tokens[index - 1]?.word ?? "(") &&
      !/^(?:[),*]|from|exclude|replace|rename)$/.test(tokens[index + 1]?.word ?? ")"),
  );
}

export function withDoubleProducts(statement: Statement, stars: ReadonlySet<number>): Statement {
  return rewritten(statement, (_, index) => (stars.has(index) ? "* 1e0 *" : undefined));
}

/** The multiplications that cannot stay exact, found by trying each. The statement has its parameters written out. */
export async function longProducts(connection: Connection, statement: Statement): Promise<Set<number>> {
  const stars = new Set(productsOf(statement));
  for (const star of [...stars]) {
    stars.delete(star);
    const expressions = await expressionsOf(connection, withDoubleProducts(statement, stars).text);
    const isShort = expressions?.every(
      ({ qname, return_type: type }) => qname?.path.at(-1) !== "*" || (type.type_info?.scale ?? 0) <= SHORT_PRODUCT,
    );
    if (!isShort) stars.add(star);
  }
  return stars;
}
