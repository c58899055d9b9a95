import type { Row, Table } from "../../core/table/index.js";
import { TypeFinder } from "../../core/values/index.js";
import type { Column } from "./columns.js";
import type { Ruler } from "./ruler.js";
import { visible } from "./visible.js";

/** Finds how wide each field of a table is, its name included, and whether it holds numbers. Call `see` on every row. */
export class ColumnMeasurer {
  private readonly widths: number[];
  private readonly types: readonly TypeFinder[];

  constructor(
    table: Table,
    private readonly ruler: Ruler,
  ) {
    this.widths = table.header.names.map((name) => ruler.width(visible(name)));
    this.types = table.header.indexes().map((index) => new TypeFinder(table, index));
  }

  see(row: Row): void {
    const { widths, types, ruler } = this;
    for (let index = 0; index < widths.length; index++) {
      widths[index] = Math.max(widths[index]!, ruler.width(visible(row.text(index))));
      types[index]!.see(row);
    }
  }

  finish(): Column[] {
    for (const finder of this.types) finder.noteMissingOption();
    return this.types.map(({ type, index }) => ({
      width: this.widths[index]!,
      isNumber: type === "integer" || type === "number",
    }));
  }
}
