// Reads a table of a web page as a sheet is read.
import { CsvuError, counted, quoted } from "../../../core/diagnostics/index.js";
import type { RowSource } from "../../../core/table/index.js";
import { declaredCodec } from "../../input/declared-encoding.js";
import { DETECTION_WINDOW, codecOfBom } from "../../input/detect-encoding.js";
import { TextSource } from "../../input/text-source.js";
import type { Part, ReadSetup } from "../contract.js";
import { parseError } from "../records/errors.js";
import { gridTable } from "../xlsx/reader.js";
import { withoutSkipped, type SheetRecords } from "../xlsx/sheet-rows.js";
import { Grid } from "./grid.js";
import { TableFinder } from "./table-finder.js";
import { tagStream } from "./tags.js";

/** With spans, a few bytes can make a wide row, so the rows are taken after this many characters. */
const PIECE = 4096;
const CHARSET = /<(?:meta\s[^<>]{0,200}?charset|\?xml\s[^<>]{0,200}?encoding)\s*=\s*["']?([\w:.-]+)/i;

/** `--encoding`, a byte order mark and a server's charset all go before the page's own. */
async function openText({ source, name, options, notes }: ReadSetup): Promise<TextSource> {
  const window = await source.peek(DETECTION_WINDOW);
  const isSettled = (options.encoding ?? source.charset ?? (await codecOfBom(window))) !== undefined;
  const charset = isSettled ? undefined : CHARSET.exec(window.toString("latin1"))?.[1];
  const codec = charset === undefined ? undefined : await declaredCodec(charset, window, name, notes, "page");
  return TextSource.open(source, name, codec ? { ...options, encoding: codec.name } : options, notes);
}

function tableNumber({ name: file, part, options }: ReadSetup): number {
  const sheet = part ?? options.sheet ?? "1";
  if (/^[1-9]\d*$/.test(sheet)) return Number(sheet);
  const hint = "the tables of a page have numbers, from 1";
  throw new CsvuError(`there is no table ${quoted(sheet)}`, { code: "usage", file, hint });
}

async function* pageRows(setup: ReadSetup, grid: Grid): SheetRecords {
  const { name: file, options, notes } = setup;
  const wanted = tableNumber(setup);
  const finder = new TableFinder(setup, wanted, grid);
  const tags = await tagStream(finder);
  for await (const bytes of await openText(setup)) {
    const text = bytes.toString();
    for (let at = 0; at < text.length; at += PIECE) {
      tags.write(text.slice(at, at + PIECE));
      if (grid.rows.length > 0) yield grid.rows.splice(0);
    }
  }
  tags.end();
  const { count, depth } = finder;
  if (count === 0)
    throw parseError(setup, undefined, "the page has no table", "save the page that shows it; --from csv reads CSV");
  if (count < wanted)
    throw new CsvuError(`there is no table ${wanted}`, {
      code: "usage",
      file,
      hint: `it has ${counted(count, "table")}`,
    });
  if (depth > 0) {
    const message = "the page ends inside the table, so it may be cut short";
    if (options.strict) throw parseError(setup, undefined, message, "get a complete copy, or leave out --strict");
    notes.warn(message, { file });
    grid.end();
  }
  if (grid.nameRows > 1 && options.headerRows === undefined && !options.noInputHeader && !options.skipLines) {
    const { nameRows } = grid;
    notes.warn(`only one of ${nameRows} rows of headings gives the names; --header-rows ${nameRows} joins them`, {
      file,
    });
  }
  if (count > 1 && (setup.part ?? options.sheet) === undefined)
    notes.note(`read the first of ${count} tables; --sheet 2, or :2 after the name, reads the next`, { file });
  yield grid.rows.splice(0);
}

export async function listTables(setup: ReadSetup): Promise<Part[]> {
  const finder = new TableFinder(setup, 0, new Grid(setup));
  const tags = await tagStream(finder);
  for await (const bytes of await openText(setup)) tags.write(bytes.toString());
  return Array.from({ length: finder.count }, (_, index) => ({ name: String(index + 1) }));
}

export async function openHtml(setup: ReadSetup): Promise<RowSource> {
  const grid = new Grid(setup);
  return gridTable(setup, withoutSkipped(setup, pageRows(setup, grid)), () => grid.startsWithNames === true);
}
