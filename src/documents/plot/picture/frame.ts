// The axes of a picture, with their ticks, grid and names, and the area that they leave for the marks.
import { isOnAxis, ticksThatFit, type Axis } from "../axes.js";
import type { Lettering } from "./font-metrics.js";
import { LINE_HEIGHT, TEXT_LINE, rule, stacked, text, type Box } from "./svg.js";

export interface Side {
  readonly axis: Axis;
  readonly name: string;
  /** About how many ticks it should have at most. */
  readonly most: number;
  readonly grid: boolean;
  /** For an axis of labels: how many there are. */
  readonly bands?: number;
}

export interface Frame {
  readonly parts: string[];
  /** From a place on an axis, 0 to 1, to pixels. */
  x(place: number): number;
  y(place: number): number;
}

const GRID = "#e4e4e4";
const NAME_ROOM = 24;
const LONGEST_TICK = 150;

export function drawFrame(box: Box, across: Side, up: Side, lettering: Lettering): Frame {
  const [width, height] = [box.right - box.left, box.bottom - box.top];
  const upTicks = ticksThatFit(up.axis, height - NAME_ROOM - 2 * LINE_HEIGHT, up.most, () => TEXT_LINE - 2);
  const upRoom = Math.min(lettering.widest(upTicks.map((tick) => tick.text)), width * 0.36);
  const left = box.left + (up.name ? NAME_ROOM : 0) + upRoom + 8;
  const last = across.bands ? "" : across.axis.ticks(across.most).at(-1)!.text;
  const right = box.right - Math.min(lettering.width(last), LONGEST_TICK) / 2;

  // Labels wrap within their bands where those are wide enough to read. Otherwise some are passed over.
  const band = across.bands ? (right - left) / across.bands - 8 : 0;
  const linesOf = (label: string): string[] =>
    band >= 70 ? lettering.wrapped(label, band, 3) : [lettering.fitted(label, LONGEST_TICK)];
  const gap = across.bands ? 7 : 14;
  const acrossTicks = ticksThatFit(
    across.axis,
    right - left,
    across.most,
    (label) => lettering.widest(linesOf(label)) + gap,
  );
  const depth = Math.max(...acrossTicks.map((tick) => linesOf(tick.text).length));
  const [top, bottom] = [box.top + 6, box.bottom - (across.name ? NAME_ROOM : 0) - depth * TEXT_LINE - 8];
  const x = (place: number): number => left + place * (right - left);
  const y = (place: number): number => bottom - place * (bottom - top);

  const parts: string[] = [];
  for (const tick of acrossTicks) {
    const at = x(across.axis.place(tick.value));
    const lines = linesOf(tick.text);
    const half = lettering.widest(lines) / 2;
    if (across.grid) parts.push(rule(at, top, at, bottom, GRID));
    parts.push(rule(at, bottom, at, bottom + 4));
    parts.push(...stacked(lines, Math.max(half + 2, Math.min(at, box.right + 16 - half)), bottom + 15, "middle"));
  }
  const upLines = Math.max(1, Math.min(3, Math.floor(((bottom - top) / (up.bands ?? Infinity) - 4) / TEXT_LINE)));
  for (const tick of upTicks) {
    const at = y(up.axis.place(tick.value));
    const lines = lettering.wrapped(tick.text, upRoom, upLines);
    if (up.grid) parts.push(rule(left, at, right, at, GRID));
    parts.push(...stacked(lines, left - 8, at - ((lines.length - 1) * TEXT_LINE) / 2, "end"));
  }
  parts.push(rule(left, bottom, right, bottom), rule(left, top, left, bottom));
  if (!up.bands && isOnAxis(up.axis, 0)) parts.push(rule(left, y(up.axis.place(0)), right, y(up.axis.place(0))));
  if (up.bands && isOnAxis(across.axis, 0))
    parts.push(rule(x(across.axis.place(0)), top, x(across.axis.place(0)), bottom));
  parts.push(
    text(lettering.fitted(across.name, right - left), x(0.5), box.bottom - 6, "middle"),
    text(lettering.fitted(up.name, bottom - top), -y(0.5), box.left + 6, "middle", { transform: "rotate(-90)" }),
  );
  return { parts, x, y };
}
