// The types come from all rows, so these wait in the temporary folder until the end.
import { join } from "node:path";
import { RowBuffer, type Batch, type Field, type Projection, type Row } from "../../../core/table/index.js";
import {
  checkColumnCount,
  columnNames,
  connect,
  sqlName,
  sqlText,
  translateErrors,
} from "../../../support/duckdb/index.js";
import { copyOut } from "../../output/copy-out.js";
import { TableTypes } from "../../output/typing/meaning.js";
import type { SurveyPart } from "../../output/typing/survey.js";
import { tempFolder } from "../../temp-folder.js";
import type { StartTable, TableWriter, WriteSetup, WriterParts } from "../contract.js";
import { typedRows } from "./plans.js";
import { StagedText } from "./staged-text.js";
import { Staging } from "./staging.js";

/** DuckDB holds several row groups at once, so one of long rows gets fewer than the usual number. */
const GROUP_BYTES = 16 * 2 ** 20;
const GROUP_ROWS = 122_880;

/** What a worker's rows added, besides their text. */
interface Part extends Pick<StagedText, "length" | "longest"> {
  readonly surveys: readonly SurveyPart[];
}

/** Surveys the rows and turns them into text. */
class RowIntake implements TableWriter, WriterParts<Part> {
  readonly sharing = this;
  readonly types: TableTypes;
  /** Rows that come one by one, since a batch is surveyed much faster. */
  private single: RowBuffer | undefined;

  constructor(
    private readonly setup: WriteSetup,
    fields: readonly Field[],
    private readonly text: StagedText,
    private readonly staging?: Staging,
  ) {
    this.types = new TableTypes(setup, fields);
  }

  row(row: Row): void {
    const single = (this.single ??= this.setup.workspace.own(new RowBuffer(row.width, row.file)));
    single.add(row);
    if (single.full || !this.types.surveys) this.addSingles();
  }

  rows(batch: Batch, chosen: Projection | undefined): void {
    this.addSingles();
    this.add(chosen ? chosen.ofAll(batch) : batch);
  }

  isRowIndependent(): boolean {
    return this.types.surveys !== undefined;
  }

  take(): Part {
    this.flush();
    const { length, longest } = this.text;
    this.text.length = 0;
    return { length, longest, surveys: this.types.surveys!.map((survey) => survey.take()) };
  }

  accepts({ surveys }: Part): boolean {
    this.flush();
    return this.types.surveys!.every((survey, index) => survey.accepts(surveys[index]!));
  }

  merge({ length, longest, surveys }: Part, output: Uint8Array, linesBefore: number): void {
    const { text } = this;
    this.types.surveys!.forEach((survey, index) => survey.merge(surveys[index]!));
    text.length += length;
    text.longest = Math.max(text.longest, longest);
    this.staging!.append(output, linesBefore);
  }

  flush(): void {
    this.addSingles();
    this.text.flush();
  }

  private addSingles(): void {
    if (!this.single?.length) return;
    this.add(this.single.batch());
    this.single.clear();
  }

  private add(batch: Batch): void {
    this.types.seeAll(batch);
    this.text.addAll(batch);
  }
}

/** A worker's output is the text of its rows, which the main thread adds to its file. */
function workerWriter(setup: WriteSetup): StartTable {
  const { buffer, workspace, nullText } = setup;
  const text = workspace.own(new StagedText(nullText !== undefined, (at, size) => buffer.heapBytes(at, size)));
  return (_, __, fields) => new RowIntake(setup, fields, text);
}

export async function parquetWriter(setup: WriteSetup): Promise<StartTable> {
  if (setup.isWorker) return workerWriter(setup);
  const { buffer, workspace } = setup;
  const folder = tempFolder(workspace);
  const file = join(folder, "table.parquet");
  const connection = await connect(workspace, { file, spill: { folder, memory: workspace.budget / 2 } });
  return (names, _, fields) => {
    checkColumnCount(names.length, workspace);
    const staged = (name: string): Staging =>
      workspace.own(new Staging(join(folder, name), names.length, setup.nullText !== undefined, workspace.budget));
    const rows = staged("rows");
    const respelled = (): Staging => staged("respelled");
    const intake = new RowIntake(setup, fields, rows.text, rows);
    const writeFile = async (): Promise<Staging> => {
      const { values, table, staging } = await typedRows(connection, intake.types, rows, respelled, setup.notes);
      const groupRows = Math.min(GROUP_ROWS, Math.ceil((GROUP_BYTES * (rows.text.length + 1)) / (staging.size + 1)));
      const columns = columnNames(names).map((name, index) => `${values[index]} AS ${sqlName(name)}`);
      const copying = connection.run(
        `COPY (SELECT ${columns.join()} FROM ${table}) TO ${sqlText(file)}
        (FORMAT parquet, USE_TMP_FILE false, ROW_GROUP_SIZE ${groupRows})`,
      );
      await Promise.all([copying, staging !== rows && rows.remove()]);
      return staging;
    };
    const end = async (): Promise<void> => {
      intake.flush();
      const staging = await translateErrors(writeFile, (message) => ({
        message: `cannot write Parquet: ${message}`,
        code: "io",
      }));
      intake.types.dispose();
      await Promise.all([copyOut(file, buffer), staging.remove()]);
    };
    return Object.assign(intake, { end });
  };
}
