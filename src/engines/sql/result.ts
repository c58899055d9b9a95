// Hands a statement's result to the output, with the types that DuckDB gave it.
import type { DuckDBResult } from "@duckdb/node-api";
import { computedField, declaredField, emitAll, foldAscii } from "../../core/table/index.js";
import type { ColumnType, Field, Output } from "../../core/table/index.js";
import { kindOf, resultCells, writableTypes } from "../../support/duckdb/index.js";
import type { Column } from "./columns.js";

export interface Outcome {
  readonly result: DuckDBResult;
  readonly loaded: readonly Column[];
  /** The result's names for columns that read in two ways. They must not go on as declared text. */
  readonly ambiguousNames: ReadonlySet<string>;
}

function columnType(type: string): ColumnType {
  const kind = kindOf(type);
  if (kind === "exact") return /^DECIMAL.*,\s*[1-9]/.test(type) ? "number" : "integer";
  if (kind === "double") return "number";
  if (kind === "date") return type === "DATE" ? "date" : "datetime";
  if (kind === "boolean") return "boolean";
  if (/^TIME(?:_NS)?$/.test(type)) return "time";
  return "string";
}

/** `origin` is the loaded column of that name. Where SQL has no type for what it holds, the next step infers it again. */
function fieldOf(name: string, type: string, origin: Column | undefined): Field {
  if (type === "JSON" || kindOf(type) === "nested") return { name, storedAs: "json" };
  const isStandIn = origin?.type === type && (origin.reading?.type === "month" || origin.isLongInteger);
  return isStandIn ? computedField(name) : declaredField(name, columnType(type));
}

export async function writeResult({ result, loaded, ambiguousNames }: Outcome, out: Output): Promise<void> {
  const names = result.columnNames();
  const types = writableTypes(result).map((type) => (type.alias === "JSON" ? type.alias : String(type)));
  const byName = new Map(loaded.map((column) => [foldAscii(column.name), column]));
  const origins = names.map((name) => byName.get(foldAscii(name)));
  const fields = names.map((name, index) =>
    ambiguousNames.has(name) && types[index] === "VARCHAR" ? name : fieldOf(name, types[index]!, origins[index]),
  );
  out.header(fields, { invented: !names.every((name) => /^field\d+$/.test(name)) });
  const months = [...names.keys()].filter(
    (index) => types[index] === "DATE" && origins[index]?.reading?.type === "month",
  );
  for await (const rows of resultCells(result)) {
    for (const index of months) for (const row of rows) row[index] &&= row[index].replace(/-01$/, "");
    await emitAll(out, rows);
  }
}
