// Bar charts and histograms as pictures.
import { looksLikeDate } from "../../../core/values/index.js";
import { clamp, labelAxis, type Axis } from "../axes.js";
import { drawFrame, type Side } from "./frame.js";
import type { Scene } from "./scene.js";
import { element, seriesColor, tooltip, type Box } from "./svg.js";

const MOST_LYING = 100;
/** About what the axis of values and the margins take from a picture's width. */
const BESIDE_BARS = 120;

/** Bars lie on their side when their labels would not fit under them. Dates stay in a row, as time runs across. */
export function barsLie({ chart: { kind, labels }, lettering }: Scene, width: number): boolean {
  if (kind !== "bar" || labels.length > MOST_LYING) return false;
  if (labels.every((label) => looksLikeDate(label) || /^\d{4}(-\d\d)?$/.test(label))) return false;
  return lettering.widest(labels) + 8 > (width - BESIDE_BARS) / labels.length;
}

export function drawBars({ chart, options, axes, lettering, forPixels }: Scene, box: Box, lying: boolean): string[] {
  const { labels, series, edges } = chart;
  const valueTicks = Math.max(2, lying ? (box.right - box.left) / 110 : (box.bottom - box.top) / 60);
  const axis = axes.values(chart, options, valueTicks);
  const values: Side = { axis, name: options.yLabel ?? chart.yName, most: valueTicks, grid: true };
  const inOrder = labelAxis(labels);
  const bands: Axis = lying ? { ...inOrder, place: (value) => 1 - inOrder.place(value) } : inOrder;
  const name = options.xLabel ?? chart.xName;
  const categories: Side =
    edges && edges[0] !== edges.at(-1)
      ? { axis: axes.bins(edges), name, most: 13, grid: false }
      : { axis: bands, name, most: Math.min(labels.length, MOST_LYING), grid: false, bands: labels.length };
  const { parts, x, y } = lying
    ? drawFrame(box, values, categories, lettering)
    : drawFrame(box, categories, values, lettering);

  const [along, out] = lying ? [y, x] : [x, y];
  const band = Math.abs(along(1) - along(0)) / labels.length;
  const thickness = edges ? band - Math.min(1, band / 10) : Math.min((band * 0.76) / series.length, 90);
  const base = out(clamp(axis.place(0)));
  series.forEach((one, number) => {
    for (const point of one.points) {
      const side = along(bands.place(point.x)) + (number - series.length / 2) * thickness;
      const tip = out(clamp(axis.place(point.y)));
      const [start, length] = [Math.min(base, tip), Math.abs(tip - base)];
      const breadth = Math.max(thickness, 0.1);
      const place = lying
        ? { x: start, y: side, width: length, height: breadth }
        : { x: side, y: start, width: breadth, height: length };
      parts.push(element("rect", { ...place, fill: seriesColor(number) }, forPixels ? "" : tooltip(point, one)));
    }
  });
  return parts;
}
