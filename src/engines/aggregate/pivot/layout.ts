// Arranges the cells of a pivot table, and its totals, into fields and rows.
import { freeNames, type Field } from "../../../core/table/index.js";
import type { Contents } from "./contents.js";
import type { Grid } from "./grid.js";

const TOTAL = "Total";

interface Layout {
  readonly fill?: string | undefined;
  readonly sortColumns: boolean;
}

/** For a field that gains cells of another origin, which need not be of its declared type. */
function undeclared(field: Field): Field {
  return { ...field, reading: () => ({ ...field.reading?.(), isDeclared: false }) };
}

/** `keys` are the fields that tell the rows apart. With none, the only row is its own total. */
export function pivotTable(
  grid: Grid,
  contents: Contents,
  keys: readonly Field[],
  { fill = "", sortColumns }: Layout,
): { fields: Field[]; rows: Iterable<string[]> } {
  const { totals } = contents;
  const values = grid.columnValues();
  const order = sortColumns ? grid.sortedColumns() : [...values.keys()];
  const wanted = order.map((column) => values[column] || "(empty)").concat(totals ? [TOTAL] : []);
  const added = freeNames(
    wanted,
    keys.map(({ name }) => name),
  ).map(contents.field);

  function* rows(): Generator<string[]> {
    let group = 0;
    for (const row of grid.rows(order, contents.text, fill)) yield totals ? [...row, totals.ofGroup(group++)] : row;
    if (!totals || group === 0 || keys.length === 0) return;
    yield [...keys.map((_, at) => (at === 0 ? TOTAL : "")), ...order.map(totals.ofColumn), totals.overall()];
  }

  const kept = keys.map((field, at) => (totals && at === 0 ? undeclared(field) : field));
  return { fields: [...kept, ...(fill === "" ? added : added.map(undeclared))], rows: rows() };
}
