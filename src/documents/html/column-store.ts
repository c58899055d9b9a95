import { errorAt } from "../../core/diagnostics/index.js";
import { RowMaker, type Row, type Table, type Workspace } from "../../core/table/index.js";

/** Browsers cannot open a page that is much larger than this. */
const MAX_CELLS = 10_000_000;
const MAX_MIB = 200;

/** Stores the cells of some fields by column, so that one column can be read without touching the others. */
export class ColumnStore {
  private readonly columns: ReadonlyMap<number, string[]>;
  private readonly lines: number[] = [];
  private readonly origins: number[] = [];
  private readonly row: Row;
  private size = 0;

  constructor(
    readonly table: Table,
    workspace: Workspace,
    fields: readonly number[],
  ) {
    this.columns = new Map(fields.map((index) => [index, []]));
    this.row = new RowMaker(workspace, table.header.width).make([]);
  }

  add(row: Row): void {
    for (const [index, cells] of this.columns) {
      this.size += row.end(index) - row.start(index);
      cells.push(row.ownText(index));
    }
    this.row.backing.file = row.backing.file;
    this.origins.push(row.origin);
    const count = this.lines.push(row.line) * this.columns.size;
    if (count <= MAX_CELLS && this.size <= MAX_MIB * 2 ** 20) return;
    const limit = count > MAX_CELLS ? `${MAX_CELLS} cells` : `${MAX_MIB} MiB of text`;
    throw errorAt(row, `the table passes ${limit}, the limit for a page`, {
      hint: "--hide some fields, choose rows with search or head first, or make several pages with split",
    });
  }

  cells(index: number): string[] {
    return this.columns.get(index)!;
  }

  /** Yields a row for each cell of the field. Only that cell of the row can be read. */
  *rows(index: number): Generator<Row> {
    const { row, lines } = this;
    const cells = this.cells(index);
    for (let at = 0; at < cells.length; at++) {
      row.backing.edits.reset();
      row.setPlace(lines[at]!, this.origins[at]!);
      row.set(index, cells[at]!);
      yield row;
    }
  }
}
