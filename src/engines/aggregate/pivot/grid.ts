// The cells of a pivot table.
import { errorAt, quoted } from "../../../core/diagnostics/index.js";
import { NumberList } from "../../../core/spill/index.js";
import { RowMaker, type Batch, type Row, type Table, type Workspace } from "../../../core/table/index.js";
import { Classifier, type KeyRules } from "../../../core/values/index.js";
import { Groups, type GroupsPart } from "../groups.js";
import { orderOfValues } from "./value-order.js";

/** The names are held outside `--memory`, and a wider table would not be read back by default. */
const MAX_COLUMNS = 1_000_000;

/** Numbers the cells of a pivot table as they first appear. Only cells that some row falls into take up room. */
export class Grid {
  private readonly groups: Groups;
  private readonly columns: Groups;
  private readonly cells: Groups;
  private readonly maker: RowMaker;
  /** A worker only numbers cells. The thread that merges gives them their places. */
  private isWorker = false;
  private readonly columnType: Classifier;
  private readonly groupOfCell: NumberList;
  private readonly columnOfCell: NumberList;
  /** A group's cells form a chain, from its newest back. A link is a cell's number plus 1, and 0 ends the chain. */
  private readonly newest: NumberList;
  private readonly earlier: NumberList;

  constructor(
    private readonly table: Table,
    workspace: Workspace,
    fields: { readonly groups: readonly number[]; readonly column: number },
    rules: KeyRules,
  ) {
    this.groups = new Groups(table, workspace, fields.groups, rules);
    this.columns = new Groups(table, workspace, [fields.column], rules);
    this.cells = new Groups(table, workspace, [...fields.groups, fields.column], rules, { notesNearMisses: false });
    this.maker = new RowMaker(workspace, table.header.width);
    this.columnType = new Classifier(table, fields.column);
    this.groupOfCell = new NumberList(workspace);
    this.columnOfCell = new NumberList(workspace);
    this.newest = new NumberList(workspace);
    this.earlier = new NumberList(workspace);
  }

  get size(): number {
    return this.cells.size;
  }

  /** Gives `use` the number of each row's cell, as `Groups.addAll` does. */
  addAll(batch: Batch, use: (cells: Int32Array, rows: Batch) => void): void {
    let next = this.size;
    this.cells.addAll(batch, (cells) => {
      let from = 0;
      for (let at = 0; !this.isWorker && next < this.size; at++) {
        if (cells[at] !== next || !this.place(next++, batch.at(at))) continue;
        if (at > from) use(cells.subarray(from, at), batch.slice(from, at));
        this.report(batch.at((from = at)));
      }
      use(cells.subarray(from), from > 0 ? batch.slice(from) : batch);
    });
  }

  get wantsMoreRows(): boolean {
    return this.cells.wantsMoreRows;
  }

  take(): GroupsPart {
    this.isWorker = true;
    return this.cells.take();
  }

  /** Returns the numbers that the part's cells have here. */
  merge(part: GroupsPart, linesBefore: number): Int32Array {
    let next = this.size;
    const cells = this.cells.merge(part, linesBefore);
    for (let at = 0; next < this.size; at++) {
      if (cells[at] !== next) continue;
      const row = this.maker.make([], part.lines[at]! && linesBefore + part.lines[at]!);
      row.backing.file = part.file;
      this.cells.key(next).forEach((text, index) => row.set(this.cells.fields[index]!, text));
      if (this.place(next++, row)) this.report(row);
    }
    return cells;
  }

  groupOf(cell: number): number {
    return this.groupOfCell.get(cell);
  }

  columnOf(cell: number): number {
    return this.columnOfCell.get(cell);
  }

  /** The value of each column, in order of first appearance. */
  columnValues(): string[] {
    return Array.from({ length: this.columns.size }, (_, column) => this.columns.key(column)[0]!);
  }

  /** The numbers of the columns, in the order of their values. */
  sortedColumns(): number[] {
    return orderOfValues(this.table, this.columns.fields[0]!, this.columnType.reading(), this.columnValues());
  }

  /** A row for each group, with the columns in that order, each once a layer. Cells that no row fell into get `fill`. */
  *rows(
    order: readonly number[],
    layers: readonly { text(cell: number): string }[],
    fill: string,
  ): Generator<string[]> {
    if (this.size === 0) return;
    const positions = new Int32Array(order.length);
    order.forEach((column, position) => (positions[column] = position * layers.length));
    for (let group = 0; group < this.groups.size; group++) {
      const texts = new Array<string>(order.length * layers.length).fill(fill);
      for (let link = this.newest.get(group); link > 0; link = this.earlier.get(link - 1)) {
        let position = positions[this.columnOf(link - 1)]!;
        for (const layer of layers) texts[position++] = layer.text(link - 1);
      }
      yield this.groups.key(group).concat(texts);
    }
  }

  /** Puts a new cell in its group and column, and says whether there is something to `report`. */
  private place(cell: number, row: Row): boolean {
    const { groups, columns } = this;
    const group = groups.addQuietly(row);
    this.columnType.see(row);
    this.groupOfCell.set(cell, group);
    this.columnOfCell.set(cell, columns.addQuietly(row));
    this.earlier.set(cell, this.newest.get(group));
    this.newest.set(group, cell + 1);
    return groups.isNoteDue || columns.isNoteDue || columns.size > MAX_COLUMNS;
  }

  private report(row: Row): void {
    this.groups.noteNearMiss();
    this.columns.noteNearMiss();
    if (this.columns.size <= MAX_COLUMNS) return;
    const name = quoted(this.table.header.names[this.columns.fields[0]!]!);
    throw errorAt(row, `field ${name} has over ${MAX_COLUMNS} values, the limit for new fields`, {
      hint: "give --column a field with fewer values, or use groupby",
    });
  }
}
