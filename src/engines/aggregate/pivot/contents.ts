// What goes into the cells of a pivot table: copies of cells, or aggregates.
import { errorAt, quoted } from "../../../core/diagnostics/index.js";
import { NumberList, RowStore, keyText } from "../../../core/spill/index.js";
import { Projection, type Batch, type Context, type Field, type Reading } from "../../../core/table/index.js";
import { Classifier } from "../../../core/values/index.js";
import { Aggregates, type AggregateSpec } from "../index.js";
import { resultField } from "../result-field.js";
import type { Grid } from "./grid.js";

export interface Totals {
  ofGroup(group: number): string;
  ofColumn(column: number): string;
  overall(): string;
}

export interface Contents {
  /** `cells` has the number of each row's cell. */
  add(cells: Int32Array, batch: Batch): void;
  /** Present if threads can share the work. */
  readonly mergeable?: Aggregates | undefined;
  finish?(): void;
  text(cell: number): string;
  /** A new field of that name, once all rows are added. */
  field(name: string): Field;
  readonly totals?: Totals | undefined;
}

export function copiedCells({ input, workspace }: Context<unknown>, field: number, keys: readonly number[]): Contents {
  const value = new Projection(workspace, [field]);
  const values = new RowStore(workspace);
  const references = new NumberList(workspace);
  // The cell that settles the spelling may end up in another field than those that need it.
  const classifier = new Classifier(input, field);
  let reading: Reading | undefined;
  return {
    add(cells, batch) {
      let at = 0;
      for (const row of batch) {
        const cell = cells[at++]!;
        if (cell < values.length) {
          const { line } = values.get(references.get(cell));
          const message = `a second row for ${quoted(keyText(row, keys))}${line ? `, after line ${line}` : ""}`;
          throw errorAt(row, message, { hint: "combine them with -a, as in -a sum:FIELD, instead of -f" });
        }
        classifier.see(row);
        references.set(cell, values.add(value.of(row)));
      }
    },
    text: (cell) => values.get(references.get(cell)).text(0),
    field: (name) => ({ ...input.header.fields[field], name, reading: () => (reading ??= classifier.reading()) }),
  };
}

export function computedCells(
  { input, workspace }: Context<unknown>,
  grid: Grid,
  spec: AggregateSpec,
  hasTotals: boolean,
): Contents {
  const aggregate = (): Aggregates => new Aggregates(input, workspace, [spec]);
  const cells = aggregate();
  // A mean or a median does not follow from those of the cells, so each total takes the rows themselves.
  const margins = hasTotals ? { groups: aggregate(), columns: aggregate(), all: aggregate() } : undefined;
  return {
    add(numbers, batch) {
      cells.addBatch(numbers, batch);
      cells.see(batch);
      if (!margins) return;
      margins.groups.addBatch(
        numbers.map((cell) => grid.groupOf(cell)),
        batch,
      );
      margins.columns.addBatch(
        numbers.map((cell) => grid.columnOf(cell)),
        batch,
      );
      margins.all.addBatch(new Int32Array(batch.length), batch);
    },
    mergeable: margins ? undefined : cells,
    finish: () => cells.warnIfTotal(cells.totals(grid.size)),
    text: (cell) => cells.result(cell),
    field: (name) => resultField(name, spec, input),
    totals: margins && {
      ofGroup: (group) => margins.groups.result(group),
      ofColumn: (column) => margins.columns.result(column),
      overall: () => margins.all.result(0),
    },
  };
}
