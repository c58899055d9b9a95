// Line charts and scatter plots as pictures.
import { clipped, isOnAxis, type Axis } from "../axes.js";
import type { Point, Points, Series } from "../chart.js";
import { checkLimit } from "../limits.js";
import { drawFrame, type Frame } from "./frame.js";
import type { Scene } from "./scene.js";
import { attributeText, element, group, rounded, seriesColor, tooltip, type Box, type Markup } from "./svg.js";

/** On a longer line, dots would hide its course. They stay, unseen, for their tooltips. */
const MOST_DOTTED = 60;
/** Each dot of a PNG costs a kilobyte. In a larger cloud, one that nearly covers another stands for both. */
const MOST_EXACT = 100_000;

function* pathThrough(points: Points, across: Axis, up: Axis, { x, y }: Frame, style: string): Generator<string> {
  let pen = "";
  let from: Point | undefined;
  yield '<path d="';
  for (const to of points) {
    const part = from && clipped(across.place(from.x), up.place(from.y), across.place(to.x), up.place(to.y));
    from = to;
    if (!part) continue;
    const start = `${rounded(x(part[0]))} ${rounded(y(part[1]))}`;
    if (start !== pen) yield `M${start}`;
    pen = `${rounded(x(part[2]))} ${rounded(y(part[3]))}`;
    yield `L${pen}`;
  }
  yield `"${style}/>`;
}

export function drawPoints({ chart, options, axes, lettering, forPixels }: Scene, box: Box): Markup[] {
  const joined = chart.kind === "line";
  const most = Math.max(2, (box.bottom - box.top) / 60);
  const up = axes.values(chart, options, most);
  const across = axes.positions(chart, joined ? 0.015 : 0.03);
  const bands = chart.measure === "label" ? chart.labels.length : undefined;
  const acrossTicks = bands ? Math.min(bands, 100) : Math.max(2, (box.right - box.left) / 80);
  const frame = drawFrame(
    box,
    { axis: across, name: options.xLabel ?? chart.xName, most: acrossTicks, grid: !joined, bands },
    { axis: up, name: options.yLabel ?? chart.yName, most, grid: true },
    lettering,
  );

  const grain = chart.series.reduce((sum, { points }) => sum + points.length, 0) > MOST_EXACT ? 2 : 1;
  let dotCount = 0;

  function* dotsOf(series: Series, r: number): Generator<string> {
    const taken = new Set<number>();
    for (const point of series.points) {
      if (!isOnAxis(up, point.y)) continue;
      const [cx, cy] = [frame.x(across.place(point.x)), frame.y(up.place(point.y))];
      const pixel = Math.round(cx / grain) * 65_536 + Math.round(cy / grain);
      if (forPixels) {
        if (taken.has(pixel)) continue;
        taken.add(pixel);
        checkLimit("separate dots in a PNG", ++dotCount, {});
      }
      yield element("circle", { cx, cy, r }, forPixels ? "" : tooltip(point, series));
    }
  }

  const marks = chart.series.flatMap((series, number) => {
    const { points } = series;
    const color = seriesColor(number);
    const unseen = joined && points.length > MOST_DOTTED;
    const r = joined || points.length > 500 ? 2.5 : 3.5;
    const dots = unseen && forPixels ? [] : dotsOf(series, r);
    const stroke = { fill: "none", stroke: color, "stroke-width": unseen ? 1.5 : 2, "stroke-linejoin": "round" };
    return [
      joined ? pathThrough(points, across, up, frame, attributeText(stroke)) : "",
      group({ fill: color, "fill-opacity": unseen ? 0 : joined ? 1 : 0.7 }, dots),
    ];
  });
  return [...frame.parts, ...marks];
}
