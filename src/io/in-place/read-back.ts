// Reads an edit's new file as the next command will. An edit can remove the very rows from which detection worked.
import { openSync } from "node:fs";
import { CsvuError, Notes, ioError } from "../../core/diagnostics/index.js";
import { bytes } from "../../core/kernel/index.js";
import type { Batch, Row } from "../../core/table/index.js";
import { yieldToEventLoop, shouldYield } from "../cleanup.js";
import type { CsvSetup, KnownLayout, Layout } from "../formats/csv/layout.js";
import { CsvReader } from "../formats/csv/reader.js";
import { ByteSource, descriptorFeed } from "../input/byte-source.js";
import { unzipped } from "../input/open-source.js";
import { TextSource } from "../input/text-source.js";
import type { TextEncoding } from "../output/open-sink.js";

/** A new file that is not in its place yet, and how it was written. */
export interface Draft extends KnownLayout {
  readonly path: string;
  readonly encoding: TextEncoding;
  readonly rows: number;
}

/** The file does not read as it was written. */
export interface Misreading {
  /** What was detected, unless the reader stopped before the first row. */
  readonly found: Layout | undefined;
}

/** The setup that reads a draft as it was written, without notes. */
export function asWritten(setup: CsvSetup, draft: Draft): CsvSetup {
  const options = { ...setup.options, encoding: draft.encoding.codec.name };
  return { ...setup, options, known: draft, requests: { keepTotals: setup.requests.keepTotals }, notes: new Notes() };
}

async function open(path: string, setup: CsvSetup, sources: ByteSource[]): Promise<CsvReader> {
  const { name, options, notes, host } = setup;
  try {
    sources.push(new ByteSource(descriptorFeed(openSync(path, "r"), name, host.blocking)));
  } catch (error) {
    throw ioError(error, "read", name);
  }
  const source = await unzipped(sources.at(-1)!, name);
  sources.push(source);
  return CsvReader.open(await TextSource.open(source, name, options, notes), setup);
}

function haveSameLayout(a: CsvReader, b: CsvReader): boolean {
  const traits = ({ layout: { dialect, header, tableOffset, rowsOffset, fenced }, text }: CsvReader): string => {
    const { separator, quote, escape, padded = false } = dialect;
    return JSON.stringify([
      separator,
      quote,
      escape,
      padded,
      header.width,
      tableOffset,
      rowsOffset,
      fenced,
      text.codec.name,
    ]);
  };
  return traits(a) === traits(b);
}

/** Only the cells that `found` has. The reader has checked that any after them are empty. */
function sameCells(found: Row, expected: Row): boolean {
  const heap = bytes;
  for (let index = 0; index < found.width; index++) {
    const end = found.end(index);
    let at = found.start(index);
    let other = expected.start(index);
    if (end - at !== expected.end(index) - other) return false;
    while (at < end) if (heap[at++] !== heap[other++]) return false;
  }
  return true;
}

async function sameTable(found: CsvReader, expected: CsvReader, rows: number): Promise<boolean> {
  const [names, expectedNames] = [found.header.names, expected.header.names];
  // A last field with no name and no text is not read, in any file.
  const sameNames =
    names.length <= expectedNames.length && expectedNames.every((name, at) => name === (names[at] ?? ""));
  if (!sameNames && (expected.hasHeader || rows > 0)) return false;
  let others: Batch | undefined;
  let next = 0;
  let count = 0;
  for (let batch; (batch = await found.next()); count += batch.length) {
    for (let index = 0; index < batch.length; index++) {
      if (!others || next === others.length) [others, next] = [await expected.next(), 0];
      if (!others || !sameCells(batch.at(index), others.at(next++))) return false;
    }
    if (shouldYield()) await yieldToEventLoop();
  }
  return count === rows;
}

/**
 * Undefined if the draft reads as the table that was written. Usually its start shows that. All of it is read only if
 * another layout is detected, which may still give the same table, or if broken quotes may now pair up differently.
 */
export async function findMisreading(setup: CsvSetup, draft: Draft): Promise<Misreading | undefined> {
  const sources: ByteSource[] = [];
  let found: CsvReader | undefined;
  try {
    found = await open(
      draft.path,
      { ...setup, requests: { keepTotals: setup.requests.keepTotals }, notes: new Notes() },
      sources,
    );
    const expected = await open(draft.path, asWritten(setup, draft), sources);
    const isSettled = !setup.options.lenient && haveSameLayout(found, expected);
    if (found.text.bom === draft.encoding.bom && (isSettled || (await sameTable(found, expected, draft.rows))))
      return undefined;
  } catch (error) {
    if (!(error instanceof CsvuError && error.code === "parse")) throw error;
  } finally {
    for (const source of sources.reverse()) await source.close();
  }
  return { found: found?.layout };
}

/**
 * Throws if one of the `leftOut` lines, such as a total that no longer adds up, would now be read as a row, or if a row
 * would now be left out.
 */
export async function assertSameRows(setup: CsvSetup, draft: Draft, leftOut: number): Promise<void> {
  if (leftOut === 0 && (setup.options.keepAllRows || setup.options.strict || draft.width < 2)) return;
  const sources: ByteSource[] = [];
  const known = asWritten(setup, draft);
  let [rows, nowLeftOut] = [0, 0];
  try {
    const reader = await open(draft.path, { ...known, requests: { ...known.requests, skipCells: true } }, sources);
    for (let batch; (batch = await reader.next()); rows += batch.length) if (shouldYield()) await yieldToEventLoop();
    nowLeftOut = reader.leftOut;
  } catch (error) {
    if (!(error instanceof CsvuError && error.code === "parse")) throw error;
    rows = Infinity;
  } finally {
    for (const source of sources.reverse()) await source.close();
  }
  if (rows < draft.rows && nowLeftOut > leftOut)
    throw new CsvuError("after this edit, a row would be left out as a total, a footer or a repeated header", {
      code: "conflict",
      file: setup.name,
      hint: "nothing was written; give --keep-all-rows now and whenever the file is read",
    });
  if (leftOut === 0 || rows <= draft.rows) return;
  throw new CsvuError("after this edit, a total, a footer or a repeated header would be read as a row", {
    code: "parse",
    file: setup.name,
    hint: "nothing was written; give --skip-footer N to leave the last lines as they are, or --keep-all-rows to edit them too",
  });
}
