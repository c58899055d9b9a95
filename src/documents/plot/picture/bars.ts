// Bar charts and histograms as pictures.
import { clamp, labelAxis, type Axis } from "../axes.js";
import { drawFrame, type AxisSpec } from "./frame.js";
import type { Scene } from "./scene.js";
import { element, seriesColor, tooltip, type Box } from "./svg.js";

const MAX_HORIZONTAL_BARS = 100;
/** Roughly how much of a picture's width the value axis and the margins take. */
const AXIS_AND_MARGIN_WIDTH = 120;

/**
 * Bars are horizontal when their labels would not fit under them. Bars for dates stay vertical, so time runs across.
 */
export function areBarsHorizontal(
  { chart: { kind, labels, isChronological }, metrics }: Scene,
  width: number,
): boolean {
  if (kind !== "bar" || labels.length > MAX_HORIZONTAL_BARS) return false;
  if (isChronological || labels.every((label) => /^\d{4}$/.test(label))) return false;
  return metrics.widest(labels) + 8 > (width - AXIS_AND_MARGIN_WIDTH) / labels.length;
}

export function drawBars({ chart, options, axes, metrics, isRaster }: Scene, box: Box, horizontal: boolean): string[] {
  const { labels, series, edges } = chart;
  const valueTicks = Math.max(2, horizontal ? (box.right - box.left) / 110 : (box.bottom - box.top) / 60);
  const axis = axes.values(chart, options, valueTicks);
  const values: AxisSpec = { axis, name: options.yLabel ?? chart.yName, most: valueTicks, grid: true };
  const inOrder = labelAxis(labels);
  const bands: Axis = horizontal ? { ...inOrder, place: (value) => 1 - inOrder.place(value) } : inOrder;
  const name = options.xLabel ?? chart.xName;
  const categories: AxisSpec =
    edges && edges[0] !== edges.at(-1)
      ? { axis: axes.bins(edges), name, most: 13, grid: false }
      : { axis: bands, name, most: Math.min(labels.length, MAX_HORIZONTAL_BARS), grid: false, bands: labels.length };
  const { parts, x, y } = horizontal
    ? drawFrame(box, values, categories, metrics)
    : drawFrame(box, categories, values, metrics);

  const [along, out] = horizontal ? [y, x] : [x, y];
  const band = Math.abs(along(1) - along(0)) / labels.length;
  const thickness = edges ? band - Math.min(1, band / 10) : Math.min((band * 0.76) / series.length, 90);
  const base = out(clamp(axis.place(0)));
  series.forEach((one, number) => {
    for (const point of one.points) {
      const side = along(bands.place(point.x)) + (number - series.length / 2) * thickness;
      const tip = out(clamp(axis.place(point.y)));
      const [start, length] = [Math.min(base, tip), Math.abs(tip - base)];
      const breadth = Math.max(thickness, 0.1);
      const place = horizontal
        ? { x: start, y: side, width: length, height: breadth }
        : { x: side, y: start, width: breadth, height: length };
      parts.push(element("rect", { ...place, fill: seriesColor(number) }, isRaster ? "" : tooltip(point, one)));
    }
  });
  return parts;
}
