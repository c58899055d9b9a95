// Counts numbers in equal bins. A value on an edge belongs to the bin above it, and the comparison is exact in decimal.
import { quoted } from "../../core/diagnostics/index.js";
import { DECIMALS, NumberList, ValueList } from "../../core/spill/index.js";
import type { Row, Table, Workspace } from "../../core/table/index.js";
import { Decimal, NumberColumn, SHORT_DIGITS } from "../../core/values/index.js";
import { nothingToDraw, type Chart } from "./chart.js";
import type { PlotOptions } from "./options.js";
import { drawableNumber, noteLeftOut } from "./positions.js";

class Edge {
  readonly text: string;
  /** The nearest double. Comparing with it is exact for every double except that one itself. */
  readonly near: number;
  private readonly nearReaches: boolean;

  /** The edge is `multiple` / `bins`, which may be a repeating decimal. */
  constructor(
    private readonly multiple: Decimal,
    private readonly bins: Decimal,
  ) {
    const digits = String(multiple.abs().units).length;
    const quotient = multiple.dividedBy(bins, digits + 40);
    const ends = quotient.times(bins).compare(multiple) === 0;
    this.text = (ends ? quotient : quotient.toSignificant(Math.max(SHORT_DIGITS, digits + 1))).toString();
    this.near = quotient.toNumber();
    this.nearReaches = this.isReachedBy(Decimal.of(this.near));
  }

  isReachedBy(value: number | Decimal): boolean {
    if (typeof value !== "number") return value.times(this.bins).compare(this.multiple) >= 0;
    return value === this.near ? this.nearReaches : value > this.near;
  }
}

function edgesBetween(low: Decimal, high: Decimal, count: number): Edge[] {
  const bins = Decimal.of(count);
  const [start, span] = [low.times(bins), high.minus(low)];
  return Array.from({ length: count + 1 }, (_, at) => new Edge(start.plus(span.times(Decimal.of(at))), bins));
}

function binOf(value: number | Decimal, edges: readonly Edge[]): number {
  let [first, last] = [0, edges.length - 2];
  while (first < last) {
    const middle = (first + last + 1) >> 1;
    if (edges[middle]!.isReachedBy(value)) first = middle;
    else last = middle - 1;
  }
  return first;
}

export class HistogramReader {
  private readonly column: NumberColumn;
  private readonly bins: number;
  /** Numbers of up to 15 digits survive as doubles and go in `short`. The others go in `long`. */
  private readonly short: NumberList;
  private readonly long: ValueList<Decimal>;
  private shortCount = 0;
  private longCount = 0;

  constructor(
    private readonly table: Table,
    workspace: Workspace,
    { x, bins = 10 }: PlotOptions,
  ) {
    this.column = new NumberColumn(table, table.header.indexOf(x));
    this.bins = bins;
    this.short = new NumberList(workspace, "in order");
    this.long = new ValueList(workspace, DECIMALS);
  }

  add(row: Row): void {
    const { column } = this;
    const value = drawableNumber(column, row);
    if (Number.isNaN(value)) noteLeftOut(this.table, row, column.index);
    else if (column.long) this.long.set(this.longCount++, column.long);
    else this.short.set(this.shortCount++, value);
  }

  chart(): Chart {
    const [low, high] = this.extent();
    const edges = edgesBetween(low, high, low.compare(high) === 0 ? 1 : this.bins);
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
