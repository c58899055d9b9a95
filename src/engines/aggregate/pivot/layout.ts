// Arranges the cells of a pivot table, and its totals, into fields and rows.
import { freeNames, type Field } from "../../../core/table/index.js";
import type { Contents } from "./contents.js";
import type { Grid } from "./grid.js";

const TOTAL = "Total";

/** One of the things that each column of the grid shows. */
interface Layer extends Contents {
  readonly name: string;
}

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
  layers: readonly Layer[],
  keys: readonly Field[],
  { fill = "", sortColumns }: Layout,
): { fields: Field[]; rows: Iterable<string[]> } {
  const totals = layers.flatMap((layer) => layer.totals ?? []);
  const hasTotals = totals.length > 0;
  const values = grid.columnValues();
  const order = sortColumns ? grid.sortedColumns() : [...values.keys()];
  const titles = order.map((column) => values[column] || "(empty)").concat(hasTotals ? [TOTAL] : []);
  const wanted = layers.length > 1 ? titles.flatMap((title) => layers.map(({ name }) => `${title}_${name}`)) : titles;
  const added = freeNames(
    wanted,
    keys.map(({ name }) => name),
  ).map((name, at) => layers[at % layers.length]!.field(name));

  function* rows(): Generator<string[]> {
    let group = 0;
    for (const row of grid.rows(order, layers, fill)) {
      for (const total of totals) row.push(total.ofGroup(group));
      group++;
      yield row;
    }
    if (!hasTotals || group === 0 || keys.length === 0) return;
    yield [
      ...keys.map((_, at) => (at === 0 ? TOTAL : "")),
      ...order.flatMap((column) => totals.map((total) => total.ofColumn(column))),
      ...totals.map((total) => total.overall()),
    ];
  }

  const kept = keys.map((field, at) => (hasTotals && at === 0 ? undeclared(field) : field));
  return { fields: [...kept, ...(fill === "" ? added : added.map(undeclared))], rows: rows() };
}
