// Paragraphs of `name: value` lines as a table. The last one may add a field, so all are read before the first row.
import { parseLine } from "../../paras/syntax.js";
import { RowStore } from "../../spill/index.js";
import { CsvuError, Header, RowBuffer, RowMaker, quoted, type Cell, type RowSource } from "../../table/index.js";
import type { ReadSetup } from "../formats.js";
import { readUnfolded, tooLong } from "./lines.js";

/** Gives each paragraph's cells, by the position of their names in the result. */
async function readParagraphs(setup: ReadSetup, take: (cells: Cell[], line: number) => void): Promise<string[]> {
  const { name: file, options, notes } = setup;
  const names: string[] = [];
  const indexesOf = new Map<string, number[]>();
  let cells: Cell[] = [];
  let start = 0;
  let size = 0;
  const endParagraph = (): void => {
    if (start > 0) take(cells, start);
    cells = [];
    start = size = 0;
  };
  const refuse = (line: number, message: string, hint: string): CsvuError =>
    new CsvuError(message, { code: "parse", file, line, hint });

  await readUnfolded(setup, (text, line) => {
    if (line <= (options.skipLines ?? 0)) return;
    if (options.commentChar && text.startsWith(options.commentChar)) return;
    if (text.trim() === "") return endParagraph();
    const pair = parseLine(text);
    if (!pair)
      throw refuse(line, `${quoted(text)} has no colon`, "write name: value, or start with a space to continue a line");
    start ||= line;
    size += Buffer.byteLength(text);
    if (size > options.maxRecordSize) throw tooLong(options.maxRecordSize, file, start);
    const [name, value] = options.trim ? [pair[0].trim(), pair[1].trim()] : pair;
    const indexes = indexesOf.get(name) ?? [];
    let index = indexes.find((known) => cells[known] === undefined);
    if (index === undefined) {
      if (names.length === options.maxFields)
        throw refuse(line, `there are more than ${names.length} names`, "raise --max-fields if that is right");
      if (indexes.length > 0) {
        const message = `${quoted(name)} repeats in a paragraph and became another field; only an empty line ends a row`;
        notes.warn(message, { file, line }, "repeated name");
      }
      index = names.push(name) - 1;
      indexes.push(index);
      indexesOf.set(name, indexes);
    }
    cells[index] = value;
  });
  endParagraph();
  return names;
}

export async function openParas(setup: ReadSetup): Promise<RowSource> {
  const { name, workspace } = setup;
  // The width is not known yet, so a paragraph waits as one cell of JSON.
  const store = new RowStore(workspace);
  const maker = new RowMaker(workspace, 1);
  const names = await readParagraphs(setup, (cells, line) => store.add(maker.make([JSON.stringify(cells)], line)));
  const buffer = workspace.own(new RowBuffer(names.length, name));
  const stored = store[Symbol.iterator]();
  return {
    header: new Header(names, name),
    hasHeader: true,
    async next() {
      buffer.clear();
      for (let next; !buffer.full && !(next = stored.next()).done;)
        buffer.addCells(JSON.parse(next.value.text(0)) as Cell[], next.value.line);
      return buffer.length > 0 ? buffer.batch() : undefined;
    },
  };
}
