// Generates well-formed files as programs save them, and the table that each holds. It does not use csvu's writer.
import iconv from "iconv-lite";
import { DETECTION_WINDOW } from "../../src/io/input/detect-encoding.js";
import type { SeededRandom } from "./seeded-random.js";

const PLAIN = {
  separator: ",",
  quote: '"',
  escape: '"',
  padding: "",
  lineEnds: ["\n"],
  encoding: "utf-8",
  bom: false,
  above: [] as string[],
  /** Lines that may appear between the records. */
  between: [] as string[],
  below: [] as string[],
};

export type Style = Partial<typeof PLAIN>;

const WORDS = ["a", "Zoë", "7", "007", "12,5", "1.234,50", "€", "x y", "x".repeat(29)];
const AWKWARD = [...WORDS, ..." ,;:|#\t\r\n\"'\\", "\r\n", '""', "😀"];

export function awkwardText(random: SeededRandom, encoding = "utf-8") {
  const text = random.some(4, () => random.pick(AWKWARD)).join("");
  return encoding.startsWith("utf") ? text : text.replaceAll("😀", "ß");
}

export function plainText(random: SeededRandom) {
  return random.pick(WORDS);
}

export function anyStyle(random: SeededRandom): Style {
  const quote = random.pick(['"', '"', '"', '"', "'", ""]);
  const encoding = random.pick(["utf-8", "utf-8", "utf-8", "utf-16le", "utf-16be", "windows-1252"]);
  return {
    separator: random.pick([",", ",", ",", ";", ";", "\t", "\t", "|", "::", "§"]),
    quote,
    escape: quote && random.oneIn(8) ? "\\" : quote,
    lineEnds: random.pick([["\n"], ["\r\n"], ["\r"], ["\n", "\r\n", "\r"]]),
    encoding,
    bom: encoding.startsWith("utf") && random.oneIn(2),
    above: random.pick([[], [], [], ["Report"], ["Export of May", "by the bank"]]),
  };
}

/** In a `long` file, the interesting rows come after the bytes that dialect detection reads. */
export function savedFile(
  random: SeededRandom,
  given: Style,
  { width = 3, long = false, cellText = awkwardText } = {},
) {
  const style = { ...PLAIN, ...given };
  const { separator, quote, escape, encoding, above } = style;
  const isUnsafe = (char: string) => `${separator}\r\n`.includes(char);

  const cell = (wanted: string, index: number) => {
    if (!quote) {
      const text = (index === 0 ? "r" : "") + [...wanted].filter((char) => !isUnsafe(char)).join("");
      return { text, spelled: text };
    }
    const needsQuotes =
      [...wanted].some((char) => isUnsafe(char) || char === quote || char === escape) ||
      (index === 0 && /^(\s|#|$)/.test(wanted));
    const inner = [...wanted].map((char) => (char === quote || char === escape ? escape + char : char)).join("");
    return { text: wanted, spelled: needsQuotes || random.oneIn(4) ? quote + inner + quote : wanted };
  };
  const record = (text: (index: number) => string) =>
    Array.from({ length: width }, (_, index) => cell(text(index), index));
  const row = () => record(() => cellText(random, encoding));

  const filler = long ? record((index) => (index === 0 ? "y".repeat(2000 + random.below(64)) : "1")) : [];
  const records = [
    record((index) => `é${index}`),
    ...Array.from({ length: long ? random.pick([1, 1, 1, 4]) * Math.ceil(DETECTION_WINDOW / 2000) : 0 }, () => filler),
    row(),
    row(),
    ...random.some(6, row),
  ];

  const ended = (lines: string[]) => lines.map((line) => line + random.pick(style.lineEnds)).join("");
  let text = ended(above);
  /** For each cell, where it is in `text`. */
  const spans = records.map((cells, index) => {
    if (index > 0 && style.between.length > 0 && random.oneIn(3)) text += ended([random.pick(style.between)]);
    const found = cells.map(({ spelled }, field) => {
      if (field > 0) text += separator + style.padding;
      text += spelled;
      return { start: text.length - spelled.length, end: text.length };
    });
    if (index < records.length - 1 || style.below.length > 0 || !random.oneIn(4)) text += ended([""]);
    return found;
  });
  text += ended(style.below);

  const encode = (content: string) => iconv.encode(content, encoding, { addBOM: style.bom });
  const hints = Object.entries({
    "sep-char": separator,
    "quote-char": quote,
    "escape-char": escape,
    encoding,
    "skip-lines": String(above.length),
  }).flatMap(([name, value]) => [`--${name}`, value]);
  const table = records.map((cells) => cells.map(({ text }) => text));
  /** `hints` are the options that state the whole dialect, so that nothing is detected. */
  return { style, table, text, spans, bytes: encode(text), encode, hints };
}

/** Splits the bytes at these offsets. */
export function cutAt(data: Buffer, cuts: readonly number[]) {
  return [0, ...cuts].map((from, index) => data.subarray(from, cuts[index])).filter((piece) => piece.length > 0);
}
