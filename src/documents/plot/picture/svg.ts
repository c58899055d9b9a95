// Pieces of SVG. All text passes through `escaped`, so none can become markup.
import { escaperFor } from "../../../support/escape/index.js";
import { visible } from "../../../support/terminal/index.js";
import type { Point, Series } from "../chart.js";

type Attributes = Readonly<Record<string, string | number | undefined>>;

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export const FONT_SIZE = 12;
export const LINE_HEIGHT = 18;
/** The line height within a wrapped label. */
export const TEXT_LINE = 14;
export const TEXT_COLOR = "#222222";

/** Neighbouring colours differ in lightness as well as in hue. */
const COLORS = "#2f6db5 #f0932b #2a9d6f #c8423b #8e6bbf #e3c341 #56b8dc #8a5a44 #e58bb8 #6f7782".split(" ");

export const COLOR_COUNT = COLORS.length;

export function seriesColor(series: number): string {
  return COLORS[series % COLOR_COUNT]!;
}

const escapeXml = escaperFor("xml");

function escaped(content: string): string {
  return escapeXml(visible(content));
}

export function rounded(pixels: number): number {
  return Math.round(pixels * 100) / 100;
}

/** Markup that is too long for one string is generated in pieces. */
export type Markup = string | Generator<string>;

export function attributeText(attributes: Attributes): string {
  let text = "";
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) text += ` ${key}="${typeof value === "number" ? rounded(value) : escaped(value)}"`;
  }
  return text;
}

/** `inner` is markup. */
export function element(name: string, attributes: Attributes, inner = ""): string {
  const tag = name + attributeText(attributes);
  return inner === "" ? `<${tag}/>` : `<${tag}>${inner}</${name}>`;
}

/** A `g` element with each child on a line. */
export function* group(attributes: Attributes, children: Iterable<string>): Generator<string> {
  yield `<g${attributeText(attributes)}`;
  let isEmpty = true;
  for (const child of children) {
    yield (isEmpty ? ">" : "\n") + child;
    isEmpty = false;
  }
  yield isEmpty ? "/>" : "</g>";
}

/** `y` is the middle of the letters. */
export function text(content: string, x: number, y: number, anchor = "start", attributes: Attributes = {}): string {
  if (content === "") return "";
  return element("text", { x, y: y + FONT_SIZE * 0.35, "text-anchor": anchor, ...attributes }, escaped(content));
}

export function stacked(lines: readonly string[], x: number, first: number, anchor: string): string[] {
  return lines.map((line, at) => text(line, x, first + at * TEXT_LINE, anchor));
}

export function rule(x1: number, y1: number, x2: number, y2: number, stroke = "#777777"): string {
  return element("line", { x1, y1, x2, y2, stroke, "shape-rendering": "crispEdges" });
}

export function swatch(left: number, middle: number, fill: string): string {
  return element("path", { d: `M${rounded(left)} ${rounded(middle - 5.5)}h11v11h-11z`, fill });
}

/** What a browser shows when the pointer rests on a mark. */
export function tooltip({ label, cell }: Point, { suffix }: Series): string {
  return `<title>${escaped(`${label}${suffix}: ${cell}`)}</title>`;
}
