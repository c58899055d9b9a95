// Line charts and scatter plots as pictures.
import { clipped, isOnAxis, type Axis } from "../axes.js";
import type { Point } from "../chart.js";
import { drawFrame, type Frame } from "./frame.js";
import type { Scene } from "./scene.js";
import { element, rounded, seriesColor, tooltip, type Box } from "./svg.js";

/** On a longer line, dots would hide its course. They stay, unseen, for their tooltips. */
const MOST_DOTTED = 60;

function pathThrough(points: readonly Point[], across: Axis, up: Axis, { x, y }: Frame): string {
  let [path, pen] = ["", ""];
  for (let at = 1; at < points.length; at++) {
    const [from, to] = [points[at - 1]!, points[at]!];
    const part = clipped(across.place(from.x), up.place(from.y), across.place(to.x), up.place(to.y));
    if (!part) continue;
    const start = `${rounded(x(part[0]))} ${rounded(y(part[1]))}`;
    if (start !== pen) path += `M${start}`;
    pen = `${rounded(x(part[2]))} ${rounded(y(part[3]))}`;
    path += `L${pen}`;
  }
  return path;
}

export function drawPoints({ chart, options, axes, lettering, forPixels }: Scene, box: Box): string[] {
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

  const marks = chart.series.flatMap((series, number) => {
    const { points } = series;
    const color = seriesColor(number);
    const unseen = joined && points.length > MOST_DOTTED;
    const r = joined || points.length > 500 ? 2.5 : 3.5;
    const taken = new Set<number>();
    const dots: string[] = [];
    for (const point of unseen && forPixels ? [] : points) {
      if (!isOnAxis(up, point.y)) continue;
      const [cx, cy] = [frame.x(across.place(point.x)), frame.y(up.place(point.y))];
      const pixel = Math.round(cx) * 65_536 + Math.round(cy);
      if (!forPixels) dots.push(element("circle", { cx, cy, r }, tooltip(point, series)));
      else if (!taken.has(pixel)) dots.push(element("circle", { cx, cy, r }));
      taken.add(pixel);
    }
    const stroke = { fill: "none", stroke: color, "stroke-width": unseen ? 1.5 : 2, "stroke-linejoin": "round" };
    return [
      joined ? element("path", { d: pathThrough(points, across, up, frame), ...stroke }) : "",
      element("g", { fill: color, "fill-opacity": unseen ? 0 : joined ? 1 : 0.7 }, dots.join("\n")),
    ];
  });
  return [...frame.parts, ...marks];
}
