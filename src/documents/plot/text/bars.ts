// Bar charts, histograms and pies as lines of blocks.
import { Decimal } from "../../../core/values/index.js";
import { visible } from "../../../support/terminal/index.js";
import { extentOf, percentages, proportion, type Chart, type Point } from "../chart.js";
import type { PlotOptions } from "../options.js";
import { seriesStyle, type TextStyle } from "./style.js";

export function* barLines(chart: Chart, { width = 40 }: PlotOptions, { ruler, paint }: TextStyle): Generator<string> {
  const { low, high } = extentOf(chart, "y");
  const largest = Decimal.of(Math.max(-low, high));
  const labels = chart.series.map(({ points, suffix }) => Array.from(points, ({ label }) => visible(label + suffix)));
  const labelWidth = labels.flat().reduce((widest, label) => Math.max(widest, ruler.width(label)), 0);
  const shares = chart.kind === "pie" ? chart.series.map(percentages) : undefined;
  const readers = chart.series.map(({ points }) => points[Symbol.iterator]());
  for (let at = 0; at < chart.labels.length; at++) {
    for (const [series, reader] of readers.entries()) {
      const { y, cell } = reader.next().value as Point;
      const blocks = (y < 0 ? "░" : "█").repeat(proportion(Math.abs(y), largest, width, 0).toNumber());
      const bar = paint(seriesStyle(series), blocks);
      const share = shares ? ` (${shares[series]![at]})` : "";
      yield `${ruler.padEnd(labels[series]![at]!, labelWidth)}  ${bar} ${visible(cell)}${share}`;
    }
  }
}
