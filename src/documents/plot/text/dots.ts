// Line charts and scatter plots in Braille dots.
import { noPaint, visible, type Ruler } from "../../../support/terminal/index.js";
import { clipped, isOnAxis, ticksThatFit, type Axes, type Axis } from "../axes.js";
import type { Chart, Point, Series } from "../chart.js";
import type { PlotOptions } from "../options.js";
import { BrailleCanvas } from "./braille.js";
import { SERIES_STYLES, seriesStyle, type TextStyle } from "./style.js";

const MAX_TICK_WIDTH = 24;
/** Labels are truncated to fit their bands. If the bands are narrower than this, some labels are skipped instead. */
const MIN_BAND_WIDTH = 8;

function draw(canvas: BrailleCanvas, { points }: Series, series: number, joined: boolean, x: Axis, y: Axis): void {
  let before: Point | undefined;
  for (const point of points) {
    if (isOnAxis(y, point.y)) canvas.dot(x.place(point.x), y.place(point.y), series);
    const part = before && clipped(x.place(before.x), y.place(before.y), x.place(point.x), y.place(point.y));
    if (part) canvas.line(part, series);
    if (joined) before = point;
  }
}

/** The axis line under the canvas, and its tick labels. The canvas starts after `indent` terminal columns. */
function xAxisLines(
  axis: Axis,
  canvas: BrailleCanvas,
  indent: number,
  { scaleType, labels }: Chart,
  ruler: Ruler,
): string[] {
  const band = Math.floor(canvas.width / labels.length) - 2;
  const longest = scaleType === "label" && band >= MIN_BAND_WIDTH ? band : MAX_TICK_WIDTH;
  const most = scaleType === "label" ? canvas.width : Math.max(2, canvas.width / 8);
  const shown = (text: string): string => ruler.cut(visible(text), longest);
  const rule = Array<string>(canvas.width).fill("─");
  let texts = "";
  for (const { value, text } of ticksThatFit(axis, canvas.width, most, (text) => ruler.width(shown(text)) + 2)) {
    const column = canvas.columnOf(axis.place(value));
    rule[column] = "┬";
    const gap = indent + column - (ruler.width(shown(text)) >> 1) - ruler.width(texts);
    texts += " ".repeat(Math.max(texts === "" ? 0 : 1, gap)) + shown(text);
  }
  return [`${" ".repeat(indent - 1)}└${rule.join("")}`, texts.trimEnd()];
}

/** Dots differ only by colour, so when there are too few colours each series gets its own panel with the same axes. */
export function* dotLines(
  chart: Chart,
  options: PlotOptions,
  axes: Axes,
  { ruler, paint, columns }: TextStyle,
): Generator<string> {
  const { series } = chart;
  const usesPanels = series.length > (paint === noPaint ? 1 : SERIES_STYLES.length);
  const { height = usesPanels ? 9 : 16, xLabel = chart.xName, yLabel = chart.yName } = options;
  const yTickCount = Math.max(5, Math.round(height / 3));
  const y = axes.values(chart, options, yTickCount);
  const x = axes.positions(chart, 0);
  const yTicks = ticksThatFit(y, Math.max(1, height - 1), yTickCount, () => 1);
  const tickWidth = Math.max(...yTicks.map(({ text }) => text.length));
  const indent = tickWidth + 2;
  const { width = Math.max(10, Math.min(60, columns - indent - MAX_TICK_WIDTH / 2)) } = options;

  for (const panel of usesPanels ? series.map((one) => [one]) : [series]) {
    const canvas = new BrailleCanvas(width, height);
    panel.forEach((one, at) => draw(canvas, one, at, chart.kind === "line", x, y));
    if (panel[0] !== series[0]) yield "";
    const heading = usesPanels ? panel[0]!.name + (yLabel && ` (${yLabel})`) : yLabel;
    if (heading !== "") yield visible(heading);
    const texts = new Map(yTicks.map(({ value, text }) => [canvas.rowOf(y.place(value)), text]));
    for (let row = 0; row < height; row++) {
      yield `${(texts.get(row) ?? "").padStart(tickWidth)} ${texts.has(row) ? "┤" : "│"}${canvas.row(row, paint)}`;
    }
    yield* xAxisLines(x, canvas, indent, chart, ruler);
  }
  const name = visible(xLabel);
  if (name !== "") yield " ".repeat(indent + Math.max(0, (width - ruler.width(name)) >> 1)) + name;
  if (series.length === 1 || usesPanels) return;
  yield " ".repeat(indent) + series.map((one, at) => `${paint(seriesStyle(at), "⣿")} ${visible(one.name)}`).join("  ");
}
