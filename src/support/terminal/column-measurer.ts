import { quoted } from "../../core/diagnostics/index.js";
import type { Row } from "../../core/table/index.js";
import { Classifier, type ColumnOwner } from "../../core/values/index.js";
import type { Column } from "./columns.js";
import type { Ruler } from "./ruler.js";
import { visible } from "./visible.js";

/** Finds how wide each field of a table is, its name included, and whether it holds numbers. Call `see` on every row. */
export class ColumnMeasurer {
  private readonly widths: number[];
  private readonly classifiers: readonly Classifier[];

  constructor(
    private readonly table: ColumnOwner,
    private readonly ruler: Ruler,
  ) {
    this.widths = table.header.names.map(() => 0);
    this.classifiers = table.header.indexes().map((index) => new Classifier(table, index));
  }

  see(row: Row): void {
    const { widths, classifiers, ruler } = this;
    for (let index = 0; index < widths.length; index++) {
      widths[index] = Math.max(widths[index]!, ruler.width(visible(row.text(index))));
      classifiers[index]!.see(row);
    }
  }

  finish(): Column[] {
    const { header, notes } = this.table;
    return this.classifiers.map((classifier, index) => {
      const { type, ambiguity } = classifier.reading();
      if (ambiguity)
        notes.note(`field ${quoted(header.names[index]!)} is taken as text, since ${ambiguity.message}`, ambiguity);
      const isNumber = type === "integer" || type === "number" || type === "percent";
      const isWhole = isNumber || type === "date" || type === "datetime" || type === "time";
      const [cellWidth, nameWidth] = [this.widths[index]!, this.ruler.width(visible(header.names[index]!))];
      return { index, width: Math.max(cellWidth, nameWidth), nameWidth, wholeWidth: isWhole ? cellWidth : 0, isNumber };
    });
  }
}
