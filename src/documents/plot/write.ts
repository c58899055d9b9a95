// Writes a chart as text, SVG or PNG.
import { counted, quoted } from "../../core/diagnostics/index.js";
import type { Context } from "../../core/table/index.js";
import { Ruler, painter, visible } from "../../support/terminal/index.js";
import { Axes } from "./axes.js";
import { hasPoints, type Chart } from "./chart.js";
import { ignoredFlags, type PlotFormat, type PlotOptions } from "./options.js";
import { FontMetrics } from "./picture/font-metrics.js";
import { drawPage } from "./picture/page.js";
import { rasterise } from "./picture/png.js";
import { COLOR_COUNT } from "./picture/svg.js";
import { barLines } from "./text/bars.js";
import { dotLines } from "./text/dots.js";

async function writeText(chart: Chart, { options, out }: Context<PlotOptions>): Promise<void> {
  const style = { ruler: await Ruler.load(), paint: painter(options, out), columns: out.terminal?.columns || Infinity };
  const lines = hasPoints(chart.kind)
    ? dotLines(chart, options, await Axes.load(), style)
    : barLines(chart, options, style);
  if (options.title) out.text(`${visible(options.title)}\n`);
  for (const line of lines) {
    out.text(`${line}\n`);
    if (out.full) await out.drain();
  }
}

async function writePicture(
  chart: Chart,
  isRaster: boolean,
  { options, out, notes }: Context<PlotOptions>,
): Promise<void> {
  const colors = chart.kind === "pie" ? chart.labels.length : chart.series.length;
  if (colors > COLOR_COUNT) notes.note(`the picture needs ${colors} colours and has ${COLOR_COUNT}, so they repeat`);
  const [axes, metrics, shapes] = await Promise.all([Axes.load(), FontMetrics.load(), import("d3-shape")]);
  const svg = drawPage({ chart, options, axes, metrics, shapes, isRaster });
  if (!isRaster) {
    for (const piece of svg) {
      out.text(piece);
      if (out.full) await out.drain();
    }
    return;
  }
  const markup = [...svg].join("");
  if (metrics.missingCharacter !== undefined) {
    notes.warn(
      `the PNG's font has no ${quoted(metrics.missingCharacter)}; write an SVG, which uses the viewer's fonts`,
    );
  }
  out.text(await rasterise(markup, metrics.fontFile));
}

function noteCutOff(
  chart: Chart,
  { options: { yMin = -Infinity, yMax = Infinity }, notes }: Context<PlotOptions>,
): void {
  let outside = 0;
  for (const { points } of chart.series) for (const { y } of points) if (y < yMin || y > yMax) outside++;
  if (outside > 0) notes.note(`--y-min or --y-max cuts off ${counted(outside, "value")}`);
}

export async function writeChart(chart: Chart, format: PlotFormat, context: Context<PlotOptions>): Promise<void> {
  const ignored = ignoredFlags(chart.kind, format, context.options);
  if (ignored.length > 0) context.notes.note(`this form of chart has no axes, so it ignores ${ignored.join(", ")}`);
  else noteCutOff(chart, context);
  await (format === "text" ? writeText(chart, context) : writePicture(chart, format === "png", context));
}
