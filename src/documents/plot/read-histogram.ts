// Counts numbers in bins. A value on an edge belongs to the bin above it, and the comparison is exact in decimal.
import { quoted } from "../../core/diagnostics/index.js";
import { DecimalList, NumberList } from "../../core/spill/index.js";
import type { Row, Table, Workspace } from "../../core/table/index.js";
import { Decimal, NumberColumn } from "../../core/values/index.js";
import { binOf, equalEdges, logEdges, roundEdges, type Edge } from "./bins.js";
import { nothingToDraw, type Chart } from "./chart.js";
import type { PlotOptions } from "./options.js";
import { drawableNumber, noteLeftOut } from "./positions.js";

export class HistogramReader {
  private readonly column: NumberColumn;
  /** Numbers of up to 15 digits survive as doubles and go in `short`. The others go in `long`. */
  private readonly short: NumberList;
  private readonly long: DecimalList;
  private shortCount = 0;
  private longCount = 0;
  private isWhole = true;

  constructor(
    private readonly table: Table,
    workspace: Workspace,
    private readonly options: PlotOptions,
  ) {
    this.column = new NumberColumn(table, table.header.indexOf(options.x!));
    this.short = new NumberList(workspace, "in order");
    this.long = new DecimalList(workspace);
  }

  add(row: Row): void {
    const { column } = this;
    const value = drawableNumber(column, row, this.options.logX ? "--log-x" : undefined);
    if (value % 1) this.isWhole = false;
    if (Number.isNaN(value)) noteLeftOut(this.table, row, column.index);
    else if (column.long) this.long.set(this.longCount++, column.long);
    else this.short.set(this.shortCount++, value);
  }

  chart(): Chart {
    const edges = this.edges();
    const labels = edges.slice(1).map((edge, at) => `${edges[at]!.text}..${edge.text}`);
    const counts = labels.map(() => 0);
    for (let at = 0; at < this.shortCount; at++) counts[binOf(this.short.get(at), edges)]!++;
    for (let at = 0; at < this.longCount; at++) counts[binOf(this.long.get(at)!, edges)]!++;
    const points = counts.map((y, x) => ({ x, y, label: labels[x]!, cell: String(y) }));
    return {
      kind: "histogram",
      scaleType: "label",
      labels,
      series: [{ name: "count", suffix: "", points }],
      xName: this.column.name,
      yName: "count",
      edges: edges.map(({ near }) => near),
    };
  }

  private edges(): Edge[] {
    const [low, high] = this.extent();
    const { bins, logX } = this.options;
    if (low.compare(high) === 0) return equalEdges(low, high, 1);
    if (logX) return logEdges(low, high, bins);
    return bins === undefined ? roundEdges(low, high, this.isWhole) : equalEdges(low, high, bins);
  }

  private extent(): [Decimal, Decimal] {
    if (this.shortCount + this.longCount === 0)
      throw nothingToDraw(this.table.name, `field ${quoted(this.column.name)} has no number`);
    let [least, most] = [Infinity, -Infinity];
    for (let at = 0; at < this.shortCount; at++) {
      least = Math.min(least, this.short.get(at));
      most = Math.max(most, this.short.get(at));
    }
    let low = this.shortCount > 0 ? Decimal.of(least) : this.long.get(0)!;
    let high = this.shortCount > 0 ? Decimal.of(most) : low;
    for (let at = 0; at < this.longCount; at++) {
      const value = this.long.get(at)!;
      if (value.compare(low) < 0) low = value;
      if (value.compare(high) > 0) high = value;
    }
    return [low, high];
  }
}
