// Reads fixed-width columns, whose widths are either given or detected.
import { quoted, usageError } from "../../../core/diagnostics/index.js";
import { RowStore } from "../../../core/spill/index.js";
import { RowMaker, type RowSource } from "../../../core/table/index.js";
import { Ruler } from "../../../support/terminal/index.js";
import type { ReadSetup } from "../contract.js";
import { checkWidth, parseError } from "../records/errors.js";
import { isBlank } from "../records/lines.js";
import { parseLines, trimmed, type Records, type TextRecord } from "../records/parse.js";
import { streamedTable } from "../records/tables.js";
import { ColumnFinder, type Split } from "./find-columns.js";
import { WIDE_GAP, splitShifted } from "./shifted.js";

const RUN_CHARACTERS = 64 * 1024;

function parseWidths(given: string): number[] {
  const widths = given.split(",").map(trimmed);
  if (widths.every((width) => /^[1-9]\d{0,8}$/.test(width))) return widths.map(Number);
  throw usageError(`--widths cannot be ${quoted(given)}`, "give the characters of each column, as in 4,10,6");
}

/** Gives `see` each line that is a record. Blank lines above the first record are skipped. */
function recordLines(setup: ReadSetup, see: (text: string, line: number) => readonly string[] | undefined): Records {
  let started = false;
  return parseLines(setup, (emit) => ({
    line(text, line) {
      if (isBlank(text) && !(started && setup.options.keepEmptyRows)) return;
      started = true;
      const cells = see(text, line);
      if (cells) emit(cells, line);
    },
  }));
}

function byWidths(setup: ReadSetup, widths: readonly number[]): Records {
  return recordLines(setup, (text, line) => {
    let at = 0;
    const cells = widths.map((width) => {
      const start = at;
      for (let count = 0; count < width && at < text.length; count++) at += text.codePointAt(at)! > 0xffff ? 2 : 1;
      return text.slice(start, at);
    });
    const rest = text.slice(at);
    if (!isBlank(rest)) {
      const message = `${quoted(trimmed(rest))} is past the last column`;
      if (!setup.options.lenient) throw parseError(setup, line, message, "add to --widths, or give --lenient");
      setup.notes.warn(`${message}, and was joined to it`, { file: setup.name, line }, "long row");
      cells.push(cells.pop()! + rest);
    }
    return cells.map(trimmed);
  });
}

function chooseSplit(setup: ReadSetup, finder: ColumnFinder, store: RowStore, header: string | undefined): Split {
  const split = finder.finish(header);
  if (header === undefined) return split;
  const rows = function* (): Generator<string> {
    for (const row of store) if (row.text(0) !== header) yield row.text(0);
  };
  const shifted = splitShifted(header, rows, split);
  const merged = shifted ? undefined : split(header).find((name) => WIDE_GAP.test(name));
  if (merged !== undefined) {
    const message = `${quoted(trimmed(merged))} was read as one field, since no gap parts it in every line`;
    setup.notes.warn(`${message}; --widths gives the columns`, { file: setup.name });
  }
  return shifted ?? split;
}

/** The last line may close a gap, so all are held, within `--memory`. */
async function* byGaps(setup: ReadSetup): Records {
  const finder = new ColumnFinder(await Ruler.load());
  const store = new RowStore(setup.workspace);
  const maker = new RowMaker(setup.workspace, 1);
  let header: string | undefined;
  const reading = recordLines(setup, (text, line) => {
    const isHeader = header === undefined && !setup.options.noInputHeader;
    if (isHeader) header = text;
    finder.see(text, isHeader);
    store.add(maker.make([text], line));
    return undefined;
  });
  // It yields no record, so one call reads the whole input.
  await reading.next();
  const split = chooseSplit(setup, finder, store, header);
  const run: TextRecord[] = [];
  let size = 0;
  for (const row of store) {
    const text = row.text(0);
    const cells = split(text).map(trimmed);
    checkWidth(setup, cells.length, row.line);
    run.push({ cells, line: row.line });
    size += text.length + cells.length;
    if (size < RUN_CHARACTERS) continue;
    size = 0;
    yield run.splice(0);
  }
  store.dispose();
  if (run.length > 0) yield run;
}

export function openFixed(setup: ReadSetup): Promise<RowSource> {
  const { widths, noInputHeader } = setup.options;
  const records = widths === undefined ? byGaps(setup) : byWidths(setup, parseWidths(widths));
  return streamedTable(setup, records, noInputHeader ? "numbered" : "first record");
}
