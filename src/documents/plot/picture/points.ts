// Line charts and scatter plots as pictures.
import { clipped, isOnAxis, type Axis } from "../axes.js";
import type { Point, Points, Series } from "../chart.js";
import { checkLimit } from "../limits.js";
import { drawFrame, type Frame } from "./frame.js";
import type { Scene } from "./scene.js";
import { attributeText, element, group, rounded, seriesColor, tooltip, type Box, type Markup } from "./svg.js";

/** With more points, dots would hide the line. They are then invisible, and kept only for their tooltips. */
const MAX_VISIBLE_DOTS = 60;
/** Each dot of a PNG takes a kilobyte of memory. With more dots than this, those that nearly overlap are merged. */
const MAX_EXACT_DOTS = 100_000;

function* pathThrough(points: Points, xAxis: Axis, yAxis: Axis, { x, y }: Frame, style: string): Generator<string> {
  let pen = "";
  let from: Point | undefined;
  yield '<path d="';
  for (const to of points) {
    const part = from && clipped(xAxis.place(from.x), yAxis.place(from.y), xAxis.place(to.x), yAxis.place(to.y));
    from = to;
    if (!part) continue;
    const start = `${rounded(x(part[0]))} ${rounded(y(part[1]))}`;
    if (start !== pen) yield `M${start}`;
    pen = `${rounded(x(part[2]))} ${rounded(y(part[3]))}`;
    yield `L${pen}`;
  }
  yield `"${style}/>`;
}

export function drawPoints({ chart, options, axes, metrics, isRaster }: Scene, box: Box): Markup[] {
  const joined = chart.kind === "line";
  const most = Math.max(2, (box.bottom - box.top) / 60);
  const yAxis = axes.values(chart, options, most);
  const xAxis = axes.positions(chart, joined ? 0.015 : 0.03);
  const bands = chart.scaleType === "label" ? chart.labels.length : undefined;
  const xTicks = bands ? Math.min(bands, 100) : Math.max(2, (box.right - box.left) / 80);
  const frame = drawFrame(
    box,
    { axis: xAxis, name: options.xLabel ?? chart.xName, most: xTicks, grid: !joined, bands },
    { axis: yAxis, name: options.yLabel ?? chart.yName, most, grid: true },
    metrics,
  );

  const grain = chart.series.reduce((sum, { points }) => sum + points.length, 0) > MAX_EXACT_DOTS ? 2 : 1;
  let dotCount = 0;

  function* dotsOf(series: Series, r: number): Generator<string> {
    const taken = new Set<number>();
    for (const point of series.points) {
      if (!isOnAxis(yAxis, point.y)) continue;
      const [cx, cy] = [frame.x(xAxis.place(point.x)), frame.y(yAxis.place(point.y))];
      const pixel = Math.round(cx / grain) * 65_536 + Math.round(cy / grain);
      if (isRaster) {
        if (taken.has(pixel)) continue;
        taken.add(pixel);
        checkLimit("separate dots in a PNG", ++dotCount, {});
      }
      yield element("circle", { cx, cy, r }, isRaster ? "" : tooltip(point, series));
    }
  }

  const marks = chart.series.flatMap((series, number) => {
    const { points } = series;
    const color = seriesColor(number);
    const hidesDots = joined && points.length > MAX_VISIBLE_DOTS;
    const r = joined || points.length > 500 ? 2.5 : 3.5;
    const dots = hidesDots && isRaster ? [] : dotsOf(series, r);
    const stroke = { fill: "none", stroke: color, "stroke-width": hidesDots ? 1.5 : 2, "stroke-linejoin": "round" };
    return [
      joined ? pathThrough(points, xAxis, yAxis, frame, attributeText(stroke)) : "",
      group({ fill: color, "fill-opacity": hidesDots ? 0 : joined ? 1 : 0.7 }, dots),
    ];
  });
  return [...frame.parts, ...marks];
}
