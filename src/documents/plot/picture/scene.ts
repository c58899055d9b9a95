import type { Axes } from "../axes.js";
import type { Chart } from "../chart.js";
import type { PlotOptions } from "../options.js";
import type { FontMetrics } from "./font-metrics.js";

/** Everything that is needed to draw a picture. */
export interface Scene {
  readonly chart: Chart;
  readonly options: PlotOptions;
  readonly axes: Axes;
  readonly metrics: FontMetrics;
  readonly shapes: typeof import("d3-shape");
  /** The SVG will be converted to a PNG, so marks need no tooltips and hidden marks can be skipped. */
  readonly isRaster: boolean;
}
