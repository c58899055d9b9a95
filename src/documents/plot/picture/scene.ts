import type { Axes } from "../axes.js";
import type { Chart } from "../chart.js";
import type { PlotOptions } from "../options.js";
import type { FontMetrics } from "./font-metrics.js";

/** All that goes into a picture. */
export interface Scene {
  readonly chart: Chart;
  readonly options: PlotOptions;
  readonly axes: Axes;
  readonly metrics: FontMetrics;
  readonly shapes: typeof import("d3-shape");
  /** Only pixels will remain of the SVG, so marks need no tooltips, and hidden ones need not be drawn. */
  readonly isRaster: boolean;
}
