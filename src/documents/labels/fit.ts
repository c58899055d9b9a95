// Makes a label's text fit: first by shrinking it, then by wrapping it.
import { counted, errorAt, type Place } from "../../core/diagnostics/index.js";
import type { Typeface } from "../pdf/fonts.js";
import { PADDING, type Sheet } from "./sheet.js";

interface FittedText {
  readonly lines: readonly string[];
  /** In points. */
  readonly size: number;
}

const MIN_FONT_SIZE = 6;
const LINE_BREAK = /[\n\v\f\r\u0085\u2028\u2029]/;
const GLYPH_HINT = "give a font that has it with --font FILE";

export function fitText(text: string, place: Place, face: Typeface, sheet: Sheet, fontSize: number): FittedText {
  const lines = text
    .split(LINE_BREAK)
    .map((line) => face.printable(line.replaceAll("\t", " ").trim(), place, GLYPH_HINT))
    .filter((line) => line !== "");
  const width = sheet.size[0] - 2 * PADDING;
  /** The size at which a single line would fill the label's height. */
  const tallest = (sheet.size[1] - 2 * PADDING) / (face.ascent + face.descent);

  const widest = lines.reduce((most, line) => Math.max(most, face.width(line)), 0);
  const size = Math.min(fontSize, width / widest, tallest / lines.length);
  const smallest = Math.min(fontSize, MIN_FONT_SIZE);
  if (size >= smallest) return { lines, size };

  const wrapped = lines.flatMap((line) => wrap(line, width / smallest, face));
  const room = Math.floor(tallest / smallest);
  const hint = "shorten it, choose fields with --text, or use larger labels";
  if (wrapped.length > room) {
    const needs = `it needs ${counted(wrapped.length, "line")} at ${smallest} pt, and there is room for ${room}`;
    throw errorAt(place, `the text does not fit on the label: ${needs}`, { hint });
  }
  if (wrapped.some((line) => face.width(line) > width / smallest)) {
    throw errorAt(place, `the text does not fit on the label: a letter at ${smallest} pt is too wide`, { hint });
  }
  return { lines: wrapped, size: smallest };
}

/** Breaks at spaces, and inside a word only if it is wider than a line. `limit` is in ems. */
function wrap(line: string, limit: number, face: Typeface): string[] {
  const lines: string[] = [];
  let current = "";
  for (const word of line.split(/ +/)) {
    const joined = current ? `${current} ${word}` : word;
    if (face.width(joined) <= limit) {
      current = joined;
      continue;
    }
    if (current) lines.push(current);
    current = "";
    for (const letter of word.match(/.\p{M}*/gu) ?? []) {
      if (current && face.width(current + letter) > limit) {
        lines.push(current);
        current = "";
      }
      current += letter;
    }
  }
  return [...lines, current];
}
