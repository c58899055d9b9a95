// The rows of data on a sheet that is being edited, and the check that the next command will find the same ones.
import { CsvuError, Notes } from "../../../../core/diagnostics/index.js";
import type { RowSource } from "../../../../core/table/index.js";
import { openFile } from "../../../input/open-source.js";
import { withBatches } from "../../../input/with-batches.js";
import { withoutNonData } from "../../../non-data/rows.js";
import type { ReadSetup } from "../../contract.js";
import { openTable, type SheetTable } from "../reader.js";
import { openSheet, type Sheet } from "../workbook.js";

export interface DataTable extends SheetTable {
  readonly sheet: Sheet;
  /** How many rows were totals or footers, once all are read. */
  leftOut(): number;
}

export async function openData(setup: ReadSetup): Promise<DataTable> {
  const sheet = await openSheet(setup);
  const table = await openTable(setup, sheet);
  let leftOut = 0;
  const counted = (source: RowSource, sign: number): RowSource =>
    withBatches(source, async () => {
      const batch = await source.next();
      leftOut += sign * (batch?.length ?? 0);
      return batch;
    });
  const keepsAll = setup.options.keepAllRows || setup.options.strict || table.header.width < 2;
  const rows = keepsAll ? table : counted(withoutNonData(counted(table, 1), setup), -1);
  return { ...rows, sheet, left: table.left, leftOut: () => leftOut };
}

/** Titles and totals are told from the data by their cells, so an edit can turn one into the other. */
export async function assertSameTable(old: DataTable, draft: string): Promise<void> {
  const { setup } = old.sheet.parts;
  const refuse = (what: string, remedy: string): never => {
    const hint = `nothing was written; give ${remedy}`;
    throw new CsvuError(`after this edit, ${what}`, { code: "conflict", file: setup.name, hint });
  };
  const source = await openFile(draft, setup.host.blocking);
  try {
    const next = await openData({ ...setup, source, notes: new Notes() });
    if (old.header.line !== undefined && next.header.line !== old.header.line)
      refuse(
        "the header would no longer be found",
        `--skip-lines ${old.header.line - 1} --input-header now and whenever the sheet is read`,
      );
    while (await next.next());
    if (next.leftOut() > old.leftOut())
      refuse("a row would be left out as a total or a footer", "--keep-all-rows now and whenever the sheet is read");
    if (next.leftOut() < old.leftOut())
      refuse(
        "a total or a footer would be read as a row",
        "--skip-footer N to leave the last rows as they are, or --keep-all-rows to edit them too",
      );
  } finally {
    await source.close();
  }
}
