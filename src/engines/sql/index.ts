// Runs SQL on tables with DuckDB.
import type { ErrorDetails } from "../../core/diagnostics/index.js";
import type { Output } from "../../core/table/index.js";
import { loadApi, translateErrors } from "../../support/duckdb/index.js";
import { EmptyInput } from "./loader.js";
import { writeResult } from "./result.js";
import { runStatements, type SessionSetup } from "./session.js";

export type { Parameter } from "./parameters.js";
export { KeptTables } from "./kept-tables.js";

function explain(message: string): ErrorDetails & { readonly message?: string } {
  if (/^Permission Error/.test(message))
    return { code: "usage", hint: "SQL reaches no file: name inputs as arguments, and write the result with -o" };
  if (/^Out of Memory Error/.test(message))
    return {
      message: "the query needs more memory than --memory allows, or more room in the temporary folder",
      code: "io",
      hint: "raise --memory, name fewer columns, or point TMPDIR at a folder with room",
    };
  if (/Overflow in/.test(message)) return { hint: "cast one side to a wider type, as in x::DOUBLE" };
  if (/^Conversion Error|VARCHAR/.test(message))
    return { hint: "DESCRIBE and a table's name shows the types of its columns" };
  return {};
}

/** Writes the result of the last statement. False if there is none. */
export function runQuery(query: string, setup: SessionSetup, out: Output): Promise<boolean> {
  return translateErrors(async () => {
    try {
      const outcome = await runStatements(query, setup);
      const { ResultReturnType } = loadApi();
      if (outcome.result.returnType !== ResultReturnType.QUERY_RESULT) return false;
      await writeResult(outcome, out);
      return true;
    } catch (error) {
      if (!(error instanceof EmptyInput)) throw error;
      if (setup.kept || setup.database.sources.length > 1 || setup.database.isWritable) throw error.toError();
      return false;
    }
  }, explain);
}
