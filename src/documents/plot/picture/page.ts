// The whole SVG: its size, its title and legend, and the chart below them.
import { hasPoints } from "../chart.js";
import { MAX_SIDE } from "../options.js";
import { areBarsHorizontal, drawBars } from "./bars.js";
import { PIE_LEGEND_LINE, drawPies } from "./pies.js";
import { drawPoints } from "./points.js";
import type { Scene } from "./scene.js";
import {
  FONT_SIZE,
  TEXT_COLOR,
  LINE_HEIGHT,
  attributeText,
  element,
  rounded,
  seriesColor,
  swatch,
  text,
} from "./svg.js";
import type { Box } from "./svg.js";

const DEFAULT_SIZE = { width: 800, height: 480 };
const MARGIN = 20;
const TITLE_SIZE = 17;
const LEGEND_LINES = 4;

/**
 * The size at which the picture is laid out. A size far from the default is reached by zooming, so the text scales too.
 */
function layoutOf(scene: Scene): { width: number; height: number; zoom: number; horizontal: boolean } {
  const { width = DEFAULT_SIZE.width * (scene.isRaster ? 2 : 1), height } = scene.options;
  const ratio = Math.min(width / DEFAULT_SIZE.width, (height ?? Infinity) / DEFAULT_SIZE.height);
  const zoom = ratio > 1 ? ratio : Math.min(1, ratio / 0.6);
  const horizontal = areBarsHorizontal(scene, width / zoom);
  const { kind, labels, series } = scene.chart;
  let needed = (DEFAULT_SIZE.height * width) / zoom / DEFAULT_SIZE.width;
  if (horizontal) needed = Math.max(needed, 160 + labels.length * Math.max(20, 10 * series.length + 6));
  if (kind === "pie")
    needed = Math.max(needed, 90 + series.length * Math.max(280, Math.min(labels.length + 2, 40) * PIE_LEGEND_LINE));
  return { width: width / zoom, height: (height ?? Math.min(needed * zoom, MAX_SIDE)) / zoom, zoom, horizontal };
}

function drawTitle({ options: { title }, metrics }: Scene, box: Box): { parts: string[]; top: number } {
  if (!title) return { parts: [], top: box.top };
  const lines = metrics.wrapped(title, box.right - box.left, 2, TITLE_SIZE);
  const parts = lines.map((line, at) =>
    text(line, box.left, box.top + 8 + at * 22, "start", { "font-size": TITLE_SIZE }),
  );
  return { parts, top: box.top + lines.length * 22 + 10 };
}

function drawLegend({ chart: { kind, series, yName }, metrics }: Scene, box: Box): { parts: string[]; top: number } {
  if (kind === "pie" || (series.length === 1 && series[0]!.name === yName)) return { parts: [], top: box.top };
  const parts: string[] = [];
  let [x, line] = [box.left, 0];
  for (const [at, one] of series.entries()) {
    const name = metrics.fitted(one.name, (box.right - box.left) / 2 - 36);
    const width = 16 + metrics.width(name);
    if (x + width > box.right) [x, line] = [box.left, line + 1];
    const y = box.top + 6 + line * LINE_HEIGHT;
    if (line === LEGEND_LINES) {
      parts.push(text(`and ${series.length - at} more`, x, y));
      break;
    }
    parts.push(swatch(x, y, seriesColor(at)), text(name, x + 16, y));
    x += width + 18;
  }
  return { parts, top: box.top + (line + 1) * LINE_HEIGHT + 6 };
}

export function* drawPage(scene: Scene): Generator<string> {
  const { width, height, zoom, horizontal } = layoutOf(scene);
  const page = { left: MARGIN, top: MARGIN, right: width - MARGIN, bottom: height - MARGIN };
  const title = drawTitle(scene, page);
  const legend = drawLegend(scene, { ...page, top: title.top });
  const box = { ...page, top: legend.top };
  const { kind } = scene.chart;
  const marks =
    kind === "pie" ? drawPies(scene, box) : hasPoints(kind) ? drawPoints(scene, box) : drawBars(scene, box, horizontal);
  const parts = [element("path", { d: `M0 0H${Math.ceil(width) + 1}V${Math.ceil(height) + 1}H0z`, fill: "#ffffff" })];
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    width: Math.max(1, Math.round(width * zoom)),
    height: Math.max(1, Math.round(height * zoom)),
    viewBox: `0 0 ${rounded(width)} ${rounded(height)}`,
    role: "img",
    "aria-label": scene.options.title ?? `${kind} chart`,
    "font-family": "DejaVu Sans, Verdana, sans-serif",
    "font-size": FONT_SIZE,
    fill: TEXT_COLOR,
  };
  yield `<svg${attributeText(root)}>\n`;
  for (const part of [...parts, ...title.parts, ...legend.parts, ...marks]) {
    if (part === "") continue;
    yield* typeof part === "string" ? [part] : part;
    yield "\n";
  }
  yield "</svg>\n";
}
