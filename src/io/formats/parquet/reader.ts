import { join } from "node:path";
import { writeFile } from "node:fs/promises";
import type { DuckDBType } from "@duckdb/node-api";
import { CsvuError } from "../../../core/diagnostics/index.js";
import { Header, RowBuffer, declaredField, type Field, type RowSource } from "../../../core/table/index.js";
import { checkColumnCount, connect, kindOf, translateErrors, resultCells } from "../../../support/duckdb/index.js";
import type { ReadSetup } from "../contract.js";
import { tempFolderError, tempFolder } from "../../temp-folder.js";

function storedField(name: string, type: DuckDBType): Field {
  const sqlType = type.toString();
  const kind = kindOf(sqlType);
  if (kind === "nested" || type.alias === "JSON") return { name, storedAs: "json" };
  if (kind === "exact") return declaredField(name, /^DECIMAL\(\d+, ?[1-9]/.test(sqlType) ? "number" : "integer");
  if (kind === "double") return declaredField(name, "number");
  if (kind === "boolean") return declaredField(name, "boolean");
  return /^(?:VARCHAR|ENUM)/.test(sqlType) ? { name, storedAs: "text" } : { name };
}

export async function openParquet({ name, source, workspace }: ReadSetup): Promise<RowSource> {
  const start = await source.peek(4);
  if (start.length === 0) return { header: new Header([], name), hasHeader: true, next: async () => undefined };
  if (!start.toString("latin1").startsWith("PAR"))
    throw new CsvuError("this is not a Parquet file", {
      code: "parse",
      file: name,
      hint: "give its format with --from",
    });

  // The copy serves pipes and gzip, and keeps DuckDB from taking a name like a[1].parquet for a pattern.
  const file = join(tempFolder(workspace), "table.parquet");
  const connection = await connect(workspace, { file });
  await writeFile(file, source).catch((error) => Promise.reject(tempFolderError(error)));
  const reading = <Result>(work: () => Promise<Result>): Promise<Result> =>
    translateErrors(work, (message) => ({
      message: `the Parquet data cannot be read (${message.replaceAll(file, name)})`,
      code: "parse",
      file: name,
      hint: "get a complete copy of the file",
    }));

  const query = "FROM read_parquet(?, hive_partitioning = false)";
  const { columnCount } = await reading(() => connection.run(`${query} LIMIT 0`, [file]));
  checkColumnCount(columnCount, workspace, name, "get a file with fewer fields");
  const result = await reading(() => connection.stream(query, [file]));
  workspace.own({ dispose: () => result.closeSync() });
  const header = new Header(
    result.columnNames().map((column, index) => storedField(column, result.columnType(index))),
    name,
  );
  const buffer = workspace.own(new RowBuffer(header.width, name));
  const runs = resultCells(result);
  let line = 0;
  return {
    header,
    hasHeader: true,
    async next() {
      const run = await reading(() => runs.next());
      if (run.done) return undefined;
      buffer.clear();
      for (const cells of run.value) buffer.addCells(cells, ++line);
      return buffer.batch();
    },
  };
}
