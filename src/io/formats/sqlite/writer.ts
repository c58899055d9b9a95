// Writes a whole new database as bytes, for a stream or a compressed file.
import { join } from "node:path";
import { copyOut } from "../../output/copy-out.js";
import { tempFolder } from "../../temp-folder.js";
import type { StartTable, WriteSetup } from "../contract.js";
import { wantedTableName } from "../sql/names.js";
import { loadSqlite } from "./connection.js";
import { DatabaseChange } from "./store.js";

export async function sqliteWriter(setup: WriteSetup): Promise<StartTable> {
  const { buffer, notes, workspace } = setup;
  const file = join(tempFolder(workspace), "output.db");
  const target = { file, table: wantedTableName(setup), overwrite: false, dryRun: false, notes };
  const change = new DatabaseChange(await loadSqlite(), target);
  workspace.own({ dispose: () => change.abort() });
  return (names, withHeader, fields) => {
    const table = change.writer(setup)(names, withHeader, fields);
    return {
      row: (row) => table.row(row),
      async end() {
        await table.end?.();
        await change.prepare();
        change.apply();
        await copyOut(file, buffer);
      },
    };
  };
}
