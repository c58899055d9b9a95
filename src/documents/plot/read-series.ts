// Gathers the points of every kind of chart but the histogram.
import { errorAt, quoted } from "../../core/diagnostics/index.js";
import type { Row, Table, Workspace } from "../../core/table/index.js";
import { NumberColumn } from "../../core/values/index.js";
import { Groups, groupFields } from "../../engines/aggregate/index.js";
import { hasPoints, nothingToDraw, type Chart, type Kind, type Series } from "./chart.js";
import { checkLimit } from "./limits.js";
import type { PlotFormat, PlotOptions } from "./options.js";
import { PointStore } from "./point-store.js";
import { Positions, drawableNumber, noteLeftOut } from "./positions.js";

export class SeriesReader {
  private readonly positions: Positions;
  private readonly columns: readonly NumberColumn[];
  private readonly groups: Groups;
  private readonly store: PointStore;
  /** How many rows each group has. */
  private readonly counts: number[] = [];
  private readonly values: number[] = [];

  constructor(
    private readonly kind: Kind,
    private readonly format: PlotFormat,
    private readonly table: Table,
    workspace: Workspace,
    options: PlotOptions,
  ) {
    this.positions = new Positions(kind, table, table.header.indexOf(options.x));
    this.columns = options.y.map((name) => new NumberColumn(table, table.header.indexOf(name)));
    this.groups = new Groups(table, workspace, groupFields(table.header, options.group), options);
    const yFields = this.columns.map(({ index }) => index);
    this.store = new PointStore(workspace, this.positions.index, yFields);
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
    const group = this.groups.add(row);
    const count = this.counts[group] ?? 0;
    this.counts[group] = count + 1;
    this.store.add(row, group, x, values);
    const marks = this.store.length * columns.length;
    if (count === 0) checkLimit("series", this.counts.length * columns.length, row);
    if (!hasPoints(this.kind)) checkLimit("bars or slices", marks, row);
    else if (this.format !== "text") checkLimit("values in a picture", marks, row);
  }

  chart(): Chart {
    const { kind, table, columns, store } = this;
    const { scaleType, isChronological, index } = this.positions;
    if (store.length === 0) throw nothingToDraw(table.name, "no row has the numbers");
    const labels = scaleType === "label" ? this.placeLabels() : [];
    store.sort(kind === "line");
    let end = 0;
    const series = this.counts.flatMap((count, group) => this.seriesOf(group, (end += count) - count, count));
    const zeros = kind === "pie" && series.find(({ points }) => [...points].every(({ y }) => y === 0));
    if (zeros) throw nothingToDraw(table.name, `every value of ${quoted(zeros.name)} is 0`);
    const yName = columns.length === 1 ? columns[0]!.name : "";
    return { kind, scaleType, isChronological, labels, series, xName: table.header.names[index]!, yName };
  }

  private valueOf(column: NumberColumn, row: Row): number {
    const value = drawableNumber(column, row);
    if (this.kind !== "pie" || !(value < 0)) return value;
    const cell = `${quoted(row.text(column.index))} in field ${quoted(column.name)}`;
    throw errorAt(row, `${cell} is negative, which a pie cannot show`, { hint: "use plot bar, or leave the row out" });
  }

  private seriesOf(number: number, first: number, count: number): Series[] {
    const group = this.groups
      .key(number)
      .map((cell) => cell || "(empty)")
      .join(", ");
    return this.columns.map(({ name }, column) => {
      const suffix = this.columns.length > 1 ? ` ${name}` : "";
      return { name: group === "" ? name : group + suffix, suffix, points: this.store.points(first, count, column) };
    });
  }

  /** Each bar has a position of its own. Lines share one for each label, in order of first appearance. */
  private placeLabels(): string[] {
    const labels: string[] = [];
    const places = new Map<string, number>();
    let characters = 0;
    this.store.placeLabels((label, row) => {
      const known = places.get(label);
      if (known !== undefined) return known;
      if (this.kind === "line") places.set(label, labels.length);
      checkLimit("labels", labels.push(label), row);
      checkLimit("characters of labels", (characters += label.length * this.columns.length), row);
      return labels.length - 1;
    });
    return labels;
  }
}
