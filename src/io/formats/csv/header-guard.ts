// Makes sure that written CSV is read back as the same table. Its start is still in the buffer when the first bytes are
// due, so the reader's own detection is run on it, and the header is marked only if that goes wrong.
import { CsvuError, Notes } from "../../../core/diagnostics/index.js";
import { bytes } from "../../../core/kernel/index.js";
import { resolveOptions } from "../../../core/table/index.js";
import { UTF8 } from "../../encodings.js";
import { DETECTION_WINDOW, hasManyControls, knownBinary, utf16WithoutBom } from "../../input/detect-encoding.js";
import { readOptions } from "../../options.js";
import type { OutBuffer } from "../../output/out-buffer.js";
import { SEPARATORS } from "./detect-dialect.js";
import { LF, type Dialect } from "./dialect.js";
import { holdsValue } from "./header-cells.js";
import { readLayout } from "./layout.js";
import { TextWindow } from "./text-window.js";

const PLAIN_NAME = /^[a-z_\u00c0-\ud7ff][^,;\t|~="\r\n]*$/i;
const PLAIN_FIRST_ROW = /^[^"\r\n]*\r?\n(?:[^"\r\n]*,)?\d+(?:\.\d+)?[,\r\n]/;

interface Table {
  readonly names: readonly string[];
  readonly dialect: Dialect;
  readonly lineEnd: string;
  /** Whether the output is UTF-8 with no byte order mark so far. */
  readonly mayGetBom: boolean;
}

/** Words above a row with a number, and no separator but commas, leave nothing to misread. */
function isPlain(text: Buffer, { names }: Table): boolean {
  return (
    names.length > 1 &&
    names.every((name) => PLAIN_NAME.test(name)) &&
    !holdsValue(names) &&
    PLAIN_FIRST_ROW.test(text.toString("latin1", 0, 4096)) &&
    SEPARATORS.every((separator) => separator === "," || !text.includes(separator))
  );
}

/** Whether the header's very line comes again. A row cannot differ from it if all its cells need quotes. */
function repeatsHeader(text: Buffer, headerEnd: number): boolean {
  return text.includes(Buffer.concat([Buffer.of(LF), text.subarray(0, headerEnd)]), headerEnd - 1);
}

async function readsBack(text: Buffer, table: Table): Promise<boolean> {
  if (knownBinary(text)) return false;
  const { names, dialect } = table;
  if (isPlain(text, table)) return true;
  let given = 0;
  const window = new TextWindow({
    async fill(at, max) {
      const count = text.copy(bytes, at, given, given + max);
      given += count;
      return count;
    },
  });
  try {
    const notes = new Notes();
    const found = await readLayout(window, {
      name: "",
      format: "csv",
      options: resolveOptions(readOptions, {}),
      notes,
    });
    const { separator, quote, escape, padded } = found.dialect;
    const isSameDialect = separator === (names.length > 1 ? dialect.separator : ",") && quote === '"' && escape === '"';
    const isSameHeader =
      found.header.width === names.length && names.every((name, at) => name === found.header.names[at]);
    const losesRepeat = names.length > 1 && !found.headerStandsApart && repeatsHeader(text, found.headerEnd);
    return notes.count === 0 && found.tableOffset === 0 && isSameDialect && !padded && isSameHeader && !losesRepeat;
  } catch (error) {
    if (error instanceof CsvuError) return false;
    throw error;
  } finally {
    window.dispose();
  }
}

async function headerFor(written: Buffer, rows: Buffer, table: Table): Promise<Buffer> {
  const { names, dialect, lineEnd } = table;
  if (await readsBack(Buffer.concat([written, rows]), table)) return written;
  const quoted = names.map((name) => `"${name.replaceAll('"', '""')}"`).join(dialect.separator) + lineEnd;
  for (const spelling of [quoted, quoted + lineEnd]) {
    const header = Buffer.from(spelling);
    if (await readsBack(Buffer.concat([header, rows]), table)) return header;
  }
  return written;
}

/** Text with many NULs or other controls is taken for UTF-16 or binary data, unless a byte order mark says otherwise. */
function needsBom(text: Buffer): boolean {
  return hasManyControls(text) || utf16WithoutBom(text) !== undefined;
}

/** The header lies in the buffer from `start` to its present end. */
export function guardHeader(buffer: OutBuffer, start: number, table: Table): void {
  const { names, dialect, lineEnd, mayGetBom } = table;
  if (buffer.started || dialect.quote !== '"' || dialect.escape !== '"' || !SEPARATORS.includes(dialect.separator))
    return;
  const end = buffer.length;
  buffer.opening = {
    length: end,
    maxGrowth: UTF8.bom.length + 2 * names.length + lineEnd.length,
    async revised() {
      const rows = buffer.copy(end, end + 2 * DETECTION_WINDOW);
      const opening = Buffer.concat([buffer.copy(0, start), await headerFor(buffer.copy(start, end), rows, table)]);
      return mayGetBom && needsBom(Buffer.concat([opening, rows])) ? Buffer.concat([UTF8.bom, opening]) : opening;
    },
  };
}
