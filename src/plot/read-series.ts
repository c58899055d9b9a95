// Gathers the points of every kind of chart but the histogram.
import { Groups, groupFields } from "../aggregates/index.js";
import { errorAt, quoted, type Row, type Table, type Workspace } from "../table/index.js";
import { NumberColumn } from "../values/index.js";
import { hasPoints, nothingToDraw, type Chart, type Kind, type Series } from "./chart.js";
import type { PlotOptions } from "./options.js";
import { Positions, drawableNumber, noteLeftOut } from "./positions.js";

export class SeriesReader {
  private readonly positions: Positions;
  private readonly columns: readonly NumberColumn[];
  private readonly groups: Groups;
  /** For each group, a series for each `-y`. */
  private readonly series: Series[][] = [];
  private readonly labels: string[] = [];
  private readonly values: number[] = [];

  constructor(
    private readonly kind: Kind,
    private readonly table: Table,
    workspace: Workspace,
    options: PlotOptions,
  ) {
    this.positions = new Positions(kind, table, table.header.indexOf(options.x));
    this.columns = options.y.map((name) => new NumberColumn(table, table.header.indexOf(name)));
    this.groups = new Groups(table, workspace, groupFields(table.header, options.group), options);
  }

  add(row: Row): void {
    const { positions, columns, values } = this;
    const x = positions.read(row);
    let missing = Number.isNaN(x) ? positions.index : -1;
    for (let at = 0; at < columns.length; at++) {
      values[at] = this.valueOf(columns[at]!, row);
      if (missing < 0 && Number.isNaN(values[at])) missing = columns[at]!.index;
    }
    if (missing >= 0) return noteLeftOut(this.table, row, missing);
    const label = row.ownText(positions.index);
    const group = this.groups.add(row);
    const series = (this.series[group] ??= this.newSeries(group));
    for (let at = 0; at < columns.length; at++) {
      const cell = row.ownText(columns[at]!.index).trim();
      series[at]!.points.push({ x: hasPoints(this.kind) ? x : this.labels.length, y: values[at]!, label, cell });
    }
    this.labels.push(label);
  }

  chart(): Chart {
    const { kind, table, columns } = this;
    const { measure, index } = this.positions;
    const series = this.series.flat();
    if (series.length === 0) throw nothingToDraw(table.name, "no row has the numbers");
    const zeros = kind === "pie" && series.find(({ points }) => points.every(({ y }) => y === 0));
    if (zeros) throw nothingToDraw(table.name, `every value of ${quoted(zeros.name)} is 0`);
    const labels = kind === "line" && measure === "label" ? this.placeLabels(series) : this.labels;
    if (kind === "line") for (const { points } of series) points.sort((a, b) => a.x - b.x);
    const yName = columns.length === 1 ? columns[0]!.name : "";
    return { kind, measure, labels, series, xName: table.header.names[index]!, yName };
  }

  private valueOf(column: NumberColumn, row: Row): number {
    const value = drawableNumber(column, row);
    if (this.kind !== "pie" || !(value < 0)) return value;
    const cell = `${quoted(row.text(column.index))} in field ${quoted(column.name)}`;
    throw errorAt(row, `${cell} is negative, which a pie cannot show`, { hint: "use plot bar, or leave the row out" });
  }

  private newSeries(number: number): Series[] {
    const group = this.groups
      .key(number)
      .map((cell) => cell || "(empty)")
      .join(", ");
    return this.columns.map(({ name }) => {
      const suffix = this.columns.length > 1 ? ` ${name}` : "";
      return { name: group === "" ? name : group + suffix, suffix, points: [] };
    });
  }

  /** Lines share one position for each label, in order of first appearance. */
  private placeLabels(series: readonly Series[]): string[] {
    const labels = [...new Set(this.labels)];
    const places = new Map(labels.map((label, place) => [label, place]));
    for (const { points } of series) for (const point of points) point.x = places.get(point.label)!;
    return labels;
  }
}
