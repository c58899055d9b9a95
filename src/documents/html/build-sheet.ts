// Collects the input's rows into the `Sheet` that an HTML page or fragment is made from.
import { uniqueNames, type Row, type Table, type Workspace } from "../../core/table/index.js";
import { declaredKeys, detectedKeys } from "./column-types.js";
import { ColumnStore } from "./column-store.js";
import type { Layout } from "./options.js";
import type { Sheet } from "./sheet.js";
import { matcher, sortKeys, type Column } from "./view.js";

/** Types come from all rows, so that a filter never changes how a column is sorted or aligned. */
export class SheetBuilder {
  private readonly fields: readonly number[];
  private readonly store: ColumnStore;
  private readonly tests: readonly { readonly index: number; readonly matches: (cell: string) => boolean }[];
  private readonly kept: boolean[] = [];

  constructor(
    table: Table,
    workspace: Workspace,
    private readonly layout: Layout,
  ) {
    const { shown, sort, fixedFilters } = layout;
    this.fields = sort && !shown.includes(sort.column) ? [...shown, sort.column] : shown;
    this.store = new ColumnStore(table, workspace, this.fields);
    this.tests = [...fixedFilters].map(([index, filter]) => ({ index, matches: matcher(filter) }));
  }

  add(row: Row): void {
    this.store.add(row);
    this.kept.push(this.tests.every(({ index, matches }) => matches(row.text(index))));
  }

  sheet(): Sheet {
    const { fields, store } = this;
    const { shown, sort, types, boxes, ranked } = this.layout;
    const typed = fields.map((index): Column => {
      const type = types.get(index);
      const keys = type ? declaredKeys(store, index, type) : detectedKeys(store, index, index === sort?.column);
      return { cells: this.ofKeptRows(store.cells(index)), keys: keys && this.ofKeptRows(keys) };
    });
    const names = store.table.header.namesAt(shown);
    const ids = uniqueNames(names);
    return {
      columns: names.map((name, at) => ({ name, id: ids[at]!, numeric: typed[at]!.keys !== undefined, ...typed[at]! })),
      hiddenSort: fields.length > shown.length ? { cells: [], keys: sortKeys(typed.at(-1)!) } : undefined,
      rowCount: typed[0]!.cells.length,
      ranked,
      preset: {
        sort: sort && { ...sort, column: fields.indexOf(sort.column) },
        filters: shown.map((index) => boxes.get(index) ?? ""),
      },
    };
  }

  private ofKeptRows<Value>(values: Value[]): Value[] {
    return this.tests.length === 0 ? values : values.filter((_, row) => this.kept[row]);
  }
}
