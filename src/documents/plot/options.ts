// The options of `plot`, their checks, and the choice of output format.
import { quoted, usageError } from "../../core/diagnostics/index.js";
import { flagName, option, type OptionValues, type Output } from "../../core/table/index.js";
import { keyOptions } from "../../core/values/index.js";
import { withoutCompression } from "../../support/naming/extensions.js";
import { colorOptions } from "../../support/terminal/index.js";
import { hasPoints, type Kind } from "./chart.js";

/** A picture of this size takes 100 MB while it is drawn. */
export const MAX_SIDE = 5000;
/** Past this, the distance between two values could overflow. */
export const MAX_VALUE = 1e300;

const VALUE_BOUNDS = { min: -MAX_VALUE, max: MAX_VALUE };
const SIDE_BOUNDS = { min: 1, max: MAX_SIDE };

export const plotOptions = {
  x: option.field({ short: "x", required: true, help: "The field of labels, of positions, or of numbers to count" }),
  y: option.fields({ short: "y", help: "A field of numbers to draw; each is a series" }),
  group: option.fields({ short: "g", help: "In line and scatter, draw a series for each group" }),
  bins: option.integer({ min: 1, max: 10_000, help: "The number of a histogram's bins (default: 10)" }),
  title: option.text({ help: "A heading for the chart" }),
  xLabel: option.text({ help: "The name of the -x axis (default: its field's)" }),
  yLabel: option.text({ help: "The name of the axis of values (default: its field's)" }),
  yMin: option.number({ ...VALUE_BOUNDS, help: "Where the axis of values starts" }),
  yMax: option.number({ ...VALUE_BOUNDS, help: "Where the axis of values ends" }),
  width: option.integer({ ...SIDE_BOUNDS, help: "Of the drawing area: characters in text, pixels in a picture" }),
  height: option.integer({ ...SIDE_BOUNDS, help: "Of the drawing area: lines in text, pixels in a picture" }),
  ...colorOptions,
  ...keyOptions,
};

export type PlotOptions = OptionValues<typeof plotOptions>;

export const PICTURE_FORMATS = ["svg", "png"] as const;
export type PlotFormat = (typeof PICTURE_FORMATS)[number] | "text";

/** A text chart in a file with one of these extensions would look like a damaged picture or document. */
const OTHER_FORMATS = ["pdf", "eps", "jpg", "jpeg", "gif", "webp", "bmp", "tif", "tiff", "html", "xlsx", "json"];

export function checkRange({ yMin = -Infinity, yMax = Infinity }: PlotOptions): void {
  if (yMin >= yMax) throw usageError("--y-min is not below --y-max", "swap or change them");
}

export function checkKind(kind: Kind, { y, group, bins }: PlotOptions): void {
  if (kind === "histogram") {
    if (y.length > 0) throw usageError("a histogram counts -x and takes no -y", "leave it out, or use plot bar");
  } else {
    if (y.length === 0) throw usageError(`plot ${kind} needs -y`, "name the field of numbers to draw");
    if (bins !== undefined) throw usageError("--bins is only for a histogram", "leave it out");
  }
  if (group.length > 0 && !hasPoints(kind)) {
    throw usageError("-g is only for line and scatter", "total the groups with groupby or pivot first");
  }
}

export function formatOf({ format, path, terminal }: Output): PlotFormat {
  const asked = format ?? /\.(\w+)$/.exec(withoutCompression(path ?? "").toLowerCase())?.[1] ?? "";
  if (asked === "png" && terminal) throw usageError("a PNG is not written to a terminal", "give -o FILE.png");
  if (asked === "svg" || asked === "png") return asked;
  if (format === undefined && !OTHER_FORMATS.includes(asked)) return "text";
  throw usageError(`a plot cannot be written as ${quoted(asked)}`, "choose svg or png, or name no format for text");
}

/** The axis flags that were given but are ignored, because this chart has no axes. */
export function ignoredFlags(kind: Kind, format: PlotFormat, options: PlotOptions): string[] {
  if (hasPoints(kind) || (format !== "text" && kind !== "pie")) return [];
  const keys = ["xLabel", "yLabel", "yMin", "yMax", ...(format === "text" ? (["height"] as const) : [])] as const;
  return keys.filter((key) => options[key] !== undefined).map(flagName);
}
