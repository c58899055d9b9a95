// A pie for each series, one below the other, each with a legend that gives values and shares.
import { percentages, type Point, type Series } from "../chart.js";
import type { Scene } from "./scene.js";
import {
  COLOR_COUNT,
  LINE_HEIGHT,
  TEXT_LINE,
  element,
  rounded,
  seriesColor,
  stacked,
  swatch,
  text,
  tooltip,
  type Box,
} from "./svg.js";

export const PIE_LEGEND_LINE = 22;
const GAP = 16;

/** The last slice touches the first, so the two never share a colour. */
function sliceColor(at: number, count: number): string {
  return seriesColor(at > 0 && at === count - 1 && at % COLOR_COUNT === 0 ? 2 : at);
}

function drawPie({ metrics, shapes, chart }: Scene, series: Series, box: Box): string[] {
  const points = [...series.points];
  const shares = percentages(series);
  const [width, height] = [box.right - box.left, box.bottom - box.top];
  const lines = Math.max(1, Math.floor(height / PIE_LEGEND_LINE));
  const listed = points.length > lines ? points.slice(0, lines - 1) : points;
  const shareRoom = metrics.width("100.0%") + GAP / 2;
  const cellRoom = Math.min(metrics.widest(listed.map(({ cell }) => cell)), width * 0.15);
  const figuresRoom = GAP + cellRoom + shareRoom;
  const labelRoom = Math.min(metrics.widest(listed.map(({ label }) => label)), width * 0.6 - figuresRoom - 3 * GAP);
  const legendWidth = 3 * GAP + labelRoom + figuresRoom;
  const radius = Math.max(1, Math.min(height, width - legendWidth) / 2);
  const [cx, cy] = [box.left + (width - legendWidth) / 2, box.top + height / 2];

  const slices = shapes
    .pie<Point>()
    .sortValues(null)
    .value(({ y }) => y)(points);
  const outline = shapes.arc();
  const marks = slices.flatMap(({ data, startAngle, endAngle }, at) => {
    const d = outline({ startAngle, endAngle, innerRadius: 0, outerRadius: radius }) ?? "";
    const stroke = (endAngle - startAngle) * radius > 3 ? "#ffffff" : undefined;
    return element("path", { d, fill: sliceColor(at, points.length), stroke }, tooltip(data, series));
  });
  const parts = [element("g", { transform: `translate(${rounded(cx)} ${rounded(cy)})` }, marks.join("\n"))];

  const left = cx + radius + 2 * GAP;
  const right = left + GAP + labelRoom + figuresRoom;
  const wraps = 2 * points.length <= lines && points.some(({ label }) => metrics.width(label) > labelRoom);
  const step = PIE_LEGEND_LINE + (wraps ? TEXT_LINE : 0);
  const first = cy - ((Math.min(points.length, lines) - 1) * step) / 2;
  listed.forEach(({ label, cell }, at) => {
    const y = first + at * step;
    parts.push(
      swatch(left, y, sliceColor(at, points.length)),
      ...stacked(metrics.wrapped(label, labelRoom, wraps ? 2 : 1), left + GAP, y, "start"),
      text(metrics.fitted(cell, cellRoom), right - shareRoom, y, "end"),
      text(shares[at]!, right, y, "end"),
    );
  });
  const rest = points.length - listed.length;
  if (rest > 0) parts.push(text(`and ${rest} more`, left + GAP, first + listed.length * PIE_LEGEND_LINE));
  if (chart.series.length > 1) parts.push(text(metrics.fitted(series.name, 2 * radius), cx, box.top - 12, "middle"));
  return parts;
}

export function drawPies(scene: Scene, box: Box): string[] {
  const { series } = scene.chart;
  const height = (box.bottom - box.top) / series.length;
  const heading = series.length > 1 ? 2 * LINE_HEIGHT : 0;
  return series.flatMap((one, at) =>
    drawPie(scene, one, { ...box, top: box.top + at * height + heading, bottom: box.top + (at + 1) * height }),
  );
}
