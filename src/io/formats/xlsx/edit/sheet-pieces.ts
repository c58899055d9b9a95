// Cuts the XML of a sheet into its rows, and a row into its cells, so that all that is not changed keeps its bytes.
// The reader has parsed the whole sheet before, so it is well formed. The texts here have a character for each byte.
import { columnOf } from "../grid.js";

/** Joined, the `xml` of the pieces is the sheet. A head ends with `<sheetData>`, and a tail starts with its end tag. */
export interface SheetPiece {
  readonly kind: "head" | "row" | "tail";
  readonly xml: string;
  /** The line of a row, and otherwise 0. */
  readonly line: number;
}

/** The pieces in order, several at a time. */
export type SheetPieces = AsyncIterable<readonly SheetPiece[]>;

export interface CellXml {
  readonly column: number;
  /** The element, and any space or comment before it. */
  readonly xml: string;
}

export interface RowXml {
  /** The namespace prefix of the elements, with its colon. It is usually empty. */
  readonly prefix: string;
  /** The start tag, and any space or comment before it. It never closes itself. */
  readonly start: string;
  readonly cells: readonly CellXml[];
  /** What follows the last cell. */
  readonly end: string;
}

const ATTRIBUTES = String.raw`(?:\s+[^\s=<>/]+\s*=\s*(?:"[^"]*"|'[^']*'))*\s*`;
/** What may hold text that looks like a tag. One that the text ends in matches too. */
const OPAQUE = String.raw`<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)`;
const FIRST_TAG = new RegExp(`${OPAQUE}|(<[^\\s<>/]+)(${ATTRIBUTES})`, "g");
const ATTRIBUTE = /\s+([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;

/** Finds tags by name. The groups are the slash of an end tag, the prefix, the name, and the slash of an empty tag. */
export function tagPattern(names: string): RegExp {
  return new RegExp(`${OPAQUE}|<(/?)([^\\s<>/:]+:)?(${names})${ATTRIBUTES}(/?)>`, "g");
}

export function* tagsIn(xml: string, pattern: RegExp): Generator<RegExpExecArray> {
  for (let at = 0, tag; (pattern.lastIndex = at), (tag = pattern.exec(xml));) {
    at = pattern.lastIndex;
    if (tag[3] !== undefined) yield tag;
  }
}

/** The attributes of the first tag, and where they start. */
function attributesOf(xml: string): [text: string, at: number] {
  FIRST_TAG.lastIndex = 0;
  for (let tag; (tag = FIRST_TAG.exec(xml));) if (tag[1]) return [tag[2]!, tag.index + tag[1].length];
  return ["", 0];
}

/** An attribute of the first tag, as it is written. */
export function attribute(xml: string, name: string): string | undefined {
  const [text] = attributesOf(xml);
  ATTRIBUTE.lastIndex = 0;
  for (let found; (found = ATTRIBUTE.exec(text));) if (found[1] === name) return found[2] ?? found[3];
  return undefined;
}

/** Sets an attribute of the first tag to a value that is escaped already, or removes it. */
export function withAttribute(xml: string, name: string, value: string | undefined): string {
  const [text, at] = attributesOf(xml);
  const written = value === undefined ? "" : ` ${name}="${value}"`;
  const old = [...text.matchAll(new RegExp(ATTRIBUTE))].find((found) => found[1] === name);
  const start = at + (old?.index ?? text.trimEnd().length);
  return xml.slice(0, start) + written + xml.slice(start + (old?.[0].length ?? 0));
}

const ROW_TAGS = tagPattern("sheetData|row");
const CELL_TAGS = tagPattern("row|c");

export async function* splitSheet(chunks: AsyncIterable<Buffer>): SheetPieces {
  let [rest, wanted, line] = ["", 0, 0];
  let hasEnded = false;
  const cut = (): SheetPiece[] => {
    const pieces: SheetPiece[] = [];
    let from = 0;
    for (const tag of tagsIn(rest, ROW_TAGS)) {
      const [text, isEnd, prefix = "", name, isEmpty] = tag;
      const end = tag.index + text.length;
      if (name === "row") {
        if (!isEnd) line = Number(attribute(text, "r") ?? line + 1);
        if (!isEnd && !isEmpty) continue;
        pieces.push({ kind: "row", xml: rest.slice(from, end), line });
      } else if (isEnd) {
        hasEnded = true;
        break;
      } else if (isEmpty) {
        pieces.push({ kind: "head", xml: `${rest.slice(0, end - 2)}>`, line: 0 });
        [rest, hasEnded] = [`</${prefix}sheetData>${rest.slice(end)}`, true];
        break;
      } else pieces.push({ kind: "head", xml: rest.slice(0, end), line: 0 });
      from = end;
    }
    rest = rest.slice(from);
    // The start tag of an unfinished row is met again.
    line = pieces.at(-1)?.line ?? lastLine;
    lastLine = line;
    // Waiting for twice as much keeps a very long row from being searched over and over.
    wanted = 2 * rest.length;
    return pieces;
  };
  let lastLine = 0;
  for await (const chunk of chunks) {
    rest += chunk.toString("latin1");
    if (!hasEnded && rest.length >= wanted) yield cut();
  }
  if (!hasEnded) yield cut();
  yield [{ kind: "tail", xml: rest, line: 0 }];
}

export function splitRow(xml: string): RowXml {
  const cells: CellXml[] = [];
  let [prefix, start, from, column] = ["", "", 0, -1];
  for (const tag of tagsIn(xml, CELL_TAGS)) {
    const [text, isEnd, , name, isEmpty] = tag;
    const end = tag.index + text.length;
    if (name === "row") {
      if (isEnd) break;
      prefix = tag[2] ?? "";
      if (isEmpty) return { prefix, start: `${xml.slice(0, end - 2)}>`, cells, end: `</${prefix}row>` };
      [start, from] = [xml.slice(0, end), end];
      continue;
    }
    if (!isEnd) {
      const reference = attribute(text, "r");
      column = reference === undefined ? column + 1 : columnOf(reference);
      if (!isEmpty) continue;
    }
    cells.push({ column, xml: xml.slice(from, end) });
    from = end;
  }
  return { prefix, start, cells, end: xml.slice(from) };
}

export function joinRow({ start, cells, end }: RowXml): string {
  return start + cells.map(({ xml }) => xml).join("") + end;
}

/** Text as the pieces hold it. */
export function asBytes(text: string): string {
  return Buffer.from(text).toString("latin1");
}
