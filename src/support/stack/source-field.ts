// The field that `--source-field` adds.
import { CsvuError, quoted, withoutLogin } from "../../core/diagnostics/index.js";
import type { Header, Table } from "../../core/table/index.js";

export function checkSourceField(name: string, headers: readonly Header[]): void {
  const owner = headers.find((header) => header.exactly(name).length > 0);
  if (!owner) return;
  const hint = "give --source-field another name";
  throw new CsvuError(`the field ${quoted(name)} already exists`, { code: "field", file: owner.file, hint });
}

export function sourceName(table: Table): string {
  return table.isStdin ? "-" : withoutLogin(table.name);
}
