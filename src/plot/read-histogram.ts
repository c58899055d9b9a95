// Counts numbers in equal bins. A value on an edge belongs to the bin above it, as decided in decimal.
import { quoted, type Row, type Table } from "../table/index.js";
import { Decimal, NumberColumn, SHORT_DIGITS } from "../values/index.js";
import { nothingToDraw, type Chart } from "./chart.js";
import type { PlotOptions } from "./options.js";
import { drawableNumber, noteLeftOut } from "./positions.js";

class Edge {
  readonly text: string;
  /** The nearest double. It orders the edge among all doubles but itself. */
  readonly near: number;
  private readonly nearReaches: boolean;

  /** The edge is `multiple` / `bins`, which may have no end in decimal. */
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
  /** Numbers of up to 15 digits, which a double gives back as they were, and the others. */
  private readonly short: number[] = [];
  private readonly long: Decimal[] = [];

  constructor(
    private readonly table: Table,
    { x, bins = 10 }: PlotOptions,
  ) {
    this.column = new NumberColumn(table, table.header.indexOf(x));
    this.bins = bins;
  }

  add(row: Row): void {
    const { column } = this;
    const value = drawableNumber(column, row);
    if (Number.isNaN(value)) noteLeftOut(this.table, row, column.index);
    else if (column.long) this.long.push(column.long);
    else this.short.push(value);
  }

  chart(): Chart {
    const [low, high] = this.extent();
    const edges = edgesBetween(low, high, low.compare(high) === 0 ? 1 : this.bins);
    const labels = edges.slice(1).map((edge, at) => `${edges[at]!.text}..${edge.text}`);
    const counts = labels.map(() => 0);
    for (const values of [this.short, this.long]) for (const value of values) counts[binOf(value, edges)]!++;
    const points = counts.map((y, x) => ({ x, y, label: labels[x]!, cell: String(y) }));
    return {
      kind: "histogram",
      measure: "label",
      labels,
      series: [{ name: "count", suffix: "", points }],
      xName: this.column.name,
      yName: "count",
      edges: edges.map(({ near }) => near),
    };
  }

  private extent(): [Decimal, Decimal] {
    const ends =
      this.short.length === 0 ? [] : [Math.min, Math.max].map((pick) => this.short.reduce((a, b) => pick(a, b)));
    const values = ends.map((end) => Decimal.of(end)).concat(this.long);
    if (values.length === 0) throw nothingToDraw(this.table.name, `field ${quoted(this.column.name)} has no number`);
    return [values.reduce((a, b) => (b.compare(a) < 0 ? b : a)), values.reduce((a, b) => (b.compare(a) > 0 ? b : a))];
  }
}
