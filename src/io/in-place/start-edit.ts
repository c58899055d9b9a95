import type { CsvSetup } from "../formats/csv/layout.js";
import type { Transaction } from "../output/transaction.js";
import type { FileEdit } from "./file-edit.js";

/** The kind of edit that suits the file's format. */
export async function startEdit(setup: CsvSetup, transaction: Transaction): Promise<FileEdit> {
  if (setup.format === "xlsx") return new (await import("./workbook-edit.js")).WorkbookEdit(setup, transaction);
  return new (await import("./edit.js")).TextEdit(setup, transaction);
}
