// Colours and other settings for charts that are drawn as text.
import type { Paint, Ruler, Style } from "../../../support/terminal/index.js";

/** The terminal's own colours, which its theme keeps readable. */
export const SERIES_STYLES: readonly Style[] = ["blue", "yellow", "green", "magenta", "cyan", "red"];

/** The terminal settings that a text chart is drawn with. */
export interface TextStyle {
  readonly ruler: Ruler;
  readonly paint: Paint;
  /** The terminal's width; Infinity in a pipe. */
  readonly columns: number;
}

export function seriesStyle(series: number): Style {
  return SERIES_STYLES[series % SERIES_STYLES.length]!;
}
