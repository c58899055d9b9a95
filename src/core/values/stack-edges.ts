// The first and last row of each of several inputs, since any of them may be that input's total.
import { Notes } from "../diagnostics/index.js";
import { RowBuffer, type Batch, type Row, type Table, type Workspace } from "../table/index.js";
import { withoutUnknownCells } from "../table/unknown-cells.js";
import { NumberColumn, POWERS_OF_TEN } from "./number-column.js";
import { CellKind } from "./number-vector.js";

/** Sums are doubles here, as they decide only a warning. */
const TOLERANCE = 1e-12;

export interface Edges {
  /** Absent if the input has one row. */
  readonly first: Row | undefined;
  readonly last: Row;
  /** For each field whose last cell is the sum of the others, the count of its numbers. */
  readonly counts: ReadonlyMap<number, number>;
}

interface Sum {
  total: number;
  /** What rounding has taken from `total`. With it, the sum does not depend on where batches end. */
  lost: number;
  count: number;
}

export interface PlainRow {
  readonly cells: readonly string[];
  readonly line: number;
}

/** Rows of one input that follow each other, as plain data. */
export interface Stretch {
  readonly origin: number;
  readonly first: PlainRow;
  last: PlainRow;
  rows: number;
  /** By summed field. */
  readonly sums: readonly Sum[];
}

function addTo(sum: Sum, value: number): void {
  const total = sum.total + value;
  sum.lost += Math.abs(sum.total) >= Math.abs(value) ? sum.total - total + value : value - total + sum.total;
  sum.total = total;
}

function sumOf(column: NumberColumn, batch: Batch): Sum {
  const { length, units, scale, kinds, missing, odd } = column.vector(batch);
  const sum = { total: 0, lost: 0, count: length - missing - odd };
  for (let at = 0; at < length; at++) addTo(sum, units[at]!);
  sum.total /= POWERS_OF_TEN[scale]!;
  sum.lost /= POWERS_OF_TEN[scale]!;
  for (let at = 0; odd > 0 && at < length; at++) {
    if (kinds[at] !== CellKind.odd || column.parse(batch.at(at)) !== "number") continue;
    addTo(sum, column.value);
    sum.count++;
  }
  return sum;
}

export class StackEdges {
  private readonly stretches: Stretch[] = [];
  private readonly copies: RowBuffer;
  private columns: NumberColumn[] | undefined;

  /** `summed` gives the fields that may be added up. */
  constructor(
    private readonly table: Table,
    workspace: Workspace,
    private readonly summed: () => readonly number[],
  ) {
    this.copies = workspace.own(new RowBuffer(table.header.width));
  }

  see(batch: Batch): void {
    const { name, header } = this.table;
    this.columns ??= [...new Set(this.summed())]
      .filter((index) => header.reading(index).kind === "number")
      .map((index) => new NumberColumn({ name, header, notes: new Notes() }, index));
    for (let from = 0, to; from < batch.length; from = to) {
      const { origin } = batch.at(from);
      to = batch.at(batch.length - 1).origin === origin ? batch.length : from + 1;
      while (to < batch.length && batch.at(to).origin === origin) to++;
      const sums = this.columns.map((column) => sumOf(column, batch.slice(from, to)));
      const [first, last] = [this.plain(batch.at(from)), this.plain(batch.at(to - 1))];
      this.add({ origin, first, last, rows: to - from, sums });
    }
  }

  take(): Stretch[] {
    return this.stretches.splice(0);
  }

  merge(stretches: readonly Stretch[], linesBefore: number): void {
    const moved = ({ cells, line }: PlainRow): PlainRow => ({ cells, line: line && linesBefore + line });
    for (const stretch of stretches) this.add({ ...stretch, first: moved(stretch.first), last: moved(stretch.last) });
  }

  finish(): readonly Edges[] {
    return this.stretches.map(({ origin, first, last: plainLast, rows, sums }) => {
      const last = this.row(plainLast, origin);
      const counts = new Map<number, number>();
      this.columns!.forEach((column, at) => {
        const total = sums[at]!.total + sums[at]!.lost;
        if (column.parse(last) === "number" && Math.abs(total - 2 * column.value) < Math.abs(total) * TOLERANCE)
          counts.set(column.index, sums[at]!.count);
      });
      return { first: rows > 1 ? this.row(first, origin) : undefined, last, counts };
    });
  }

  private add(stretch: Stretch): void {
    const known = this.stretches.at(-1);
    if (known?.origin !== stretch.origin) return void this.stretches.push(stretch);
    known.last = stretch.last;
    known.rows += stretch.rows;
    stretch.sums.forEach(({ total, lost, count }, at) => {
      const sum = known.sums[at]!;
      addTo(sum, total);
      sum.lost += lost;
      sum.count += count;
    });
  }

  private plain(row: Row): PlainRow {
    this.copies.clear();
    return { cells: withoutUnknownCells(this.copies.add(row)).texts(), line: row.line };
  }

  private row({ cells, line }: PlainRow, origin: number): Row {
    const row = this.copies.addCells(cells);
    row.setPlace(line, origin);
    return row;
  }
}
