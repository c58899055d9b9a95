import { CsvuError, errorAt } from "../../core/diagnostics/index.js";
import { bytes } from "../../core/kernel/index.js";
import { Header, type Row } from "../../core/table/index.js";
import { CONFLICT_MARKER } from "../formats/conflict-marker.js";
import { checkNullText, nullAwareCell } from "../formats/csv/cell-writer.js";
import { CellEncoder } from "../formats/csv/cell-encoder.js";
import { FENCE, type Layout } from "../formats/csv/layout.js";
import type { CsvReader } from "../formats/csv/reader.js";
import { RecordRules, mayHaveStrayQuotes, swallowsRows } from "../formats/csv/record-rules.js";
import type { ReadOptions, WriteOptions } from "../options.js";
import type { Original } from "./original.js";

/** What detection takes for a separator or a quote, for padding, or for the start of something other than a table. */
const MISLEADING = /[,;\t|"]|^[ <`]/;

/** For each output field, the input field that it comes from: the one with its name, else the one in its place. */
function sourceFields(input: Header, names: readonly string[]): number[] {
  const output = new Header(names);
  const byName = names.map((name, index) => input.exactly(name)[output.exactly(name).indexOf(index)] ?? -1);
  const used = new Set(byName);
  return byName.map((source, index) => (source < 0 && index < input.width && !used.has(index) ? index : source));
}

/** Writes a row in the file's dialect, with the old record's own bytes wherever a cell is as it was. */
export class RecordEditor {
  /** Whether an option changes the spelling of cells that were not edited. */
  readonly respells: boolean;
  readonly changesDialect: boolean;
  private readonly layout: Layout;
  private readonly rules: RecordRules;
  private readonly sources: readonly number[];
  private readonly keepsFields: boolean;
  private readonly joiner: string;
  private readonly mayJoinRows: boolean;
  /** The bytes that hold the old record, which starts at `at`. */
  private window: Buffer = Buffer.alloc(0);
  private at = 0;

  constructor(
    private readonly original: Original,
    private readonly reader: CsvReader,
    names: readonly string[],
    private readonly encoder: CellEncoder,
    private readonly read: ReadOptions,
    private readonly write: WriteOptions,
    /** Whether to quote every cell that could mislead detection, and to fill up short rows. */
    private readonly cautious = false,
  ) {
    const layout = (this.layout = reader.layout);
    const [old, target] = [layout.dialect, encoder.dialect];
    if (read.null !== undefined) checkNullText(read.null, target);
    this.rules = new RecordRules(old, read, undefined);
    this.sources = sourceFields(layout.header, names);
    this.keepsFields = names.length === layout.header.width;
    this.changesDialect =
      old.separator !== target.separator ||
      old.quote !== target.quote ||
      old.escape !== target.escape ||
      old.separatorEscape !== target.separatorEscape ||
      !old.padded !== !target.padded;
    this.respells =
      cautious || this.changesDialect || write.outputAlwaysQuote || write.outputQuoteEmpty || write.outputFewestQuotes;
    this.joiner = target.separator + (target.padded ? " " : "");
    this.mayJoinRows = mayHaveStrayQuotes(target, read) && write.outputQuoteChar === undefined;
  }

  /** Splits the old record at `offset`, and returns where it ends. */
  load(offset: number): number {
    const { original, rules, layout } = this;
    // The repair of a broken quote depends on the width and on where the text ends, so both are as the reader had them.
    const isHeader = layout.hasHeader && offset === layout.tableOffset;
    const end = Math.min(original.size, isHeader ? Infinity : this.reader.tableEnd);
    rules.width = isHeader ? undefined : layout.header.width;
    for (let length = 1; ; length = 2 * (original.window.length - this.at)) {
      this.at = original.load(offset, length);
      const { window, windowOffset } = original;
      const atEnd = windowOffset + window.length >= end;
      // Without its last byte, so that the window never separates a CR from its LF.
      const to = atEnd ? end - windowOffset : window.length - (window.at(-1) === 0x0d ? 1 : 0);
      if (rules.read(window, this.at, to, atEnd, {})) break;
    }
    this.window = original.window;
    if (!isHeader && rules.cells.count > layout.header.width) rules.fitWidth({}, Infinity);
    return offset + rules.cells.next - this.at;
  }

  /** Splits a record that the file once had. False if it is no longer one, as after a change of dialect. */
  loadText(record: string): boolean {
    const { rules, layout } = this;
    [this.window, this.at, rules.width] = [Buffer.from(record), 0, layout.header.width];
    try {
      if (record === "" || !rules.read(this.window, 0, this.window.length, true, {})) return false;
      if (rules.cells.count > layout.header.width) rules.fitWidth({}, Infinity);
      return rules.cells.next === this.window.length;
    } catch (error) {
      if (error instanceof CsvuError) return false;
      throw error;
    }
  }

  /** Whether the loaded record is just how the row would be added. */
  isAsFresh(row: Row, lineEnd: string): boolean {
    try {
      return this.fresh(row) + lineEnd === this.oldText;
    } catch (error) {
      if (error instanceof CsvuError) return false;
      throw error;
    }
  }

  /** Whether the row's edit leaves the loaded record with as many cells and quotes as it had. */
  keepsShape(row: Row): boolean {
    const { quote } = this.layout.dialect;
    if (this.rules.cells.count < row.width) return false;
    return quote === "" || this.edited(row).split(quote).length === this.oldText.split(quote).length;
  }

  /** Whether the row has the cells of the loaded record. */
  isUnchanged(row: Row): boolean {
    if (!this.keepsFields) return false;
    for (let index = 0; index < row.width; index++) if (!this.cellEquals(index, row, index)) return false;
    return true;
  }

  /** The loaded record, with its line end. */
  get oldText(): string {
    return this.between(this.at, this.rules.cells.next);
  }

  get oldLineEnd(): string {
    return this.between(this.rules.cells.contentEnd, this.rules.cells.next);
  }

  /** The loaded record with the row's cells, without a line end. */
  edited(row: Row): string {
    const { cells } = this.rules;
    const oldWidth = this.layout.header.width;
    // A short row stays short as long as nothing is put at its end.
    let width = row.width;
    while (this.keepsFields && !this.respells && width > cells.count && this.isAbsent(row, width - 1)) width--;

    const parts: string[] = [];
    const formatted: string[] = [];
    for (let index = 0; index < width; index++) {
      const source = this.sources[index]! < cells.count ? this.sources[index]! : -1;
      const keepsGap = !this.changesDialect && (index === 0 ? source === 0 : source > 0);
      if (keepsGap)
        parts.push(this.between(source === 0 ? this.at : cells.spacedEnds[source - 1]!, cells.starts[source]!));
      else parts.push(index === 0 ? "" : this.joiner);
      formatted.push(this.withOldSpaces(this.formatCell(row, index, source), source));
    }
    if (formatted.every((cell) => cell.trim() === "") && (width === 1 || formatted.every((cell) => cell === ""))) {
      formatted[0] = this.encode(row, 0, true);
    }
    const last = Math.min(oldWidth, cells.count) - 1;
    const tail = this.changesDialect
      ? this.joiner.repeat(cells.count - 1 - last)
      : this.between(cells.spacedEnds[last]!, cells.contentEnd);
    return this.readable(parts.map((gap, index) => gap + formatted[index]).join("") + tail, row);
  }

  /** A record for a row that the file did not have, without a line end. */
  fresh(row: Row): string {
    const cells = row.texts();
    const isEmpty = cells.every((cell) => cell === "");
    const formatted = cells.map((text, index) =>
      this.encode(row, index, (isEmpty && index === 0) || this.needsQuotes(text, index, row.width, row.width === 1)),
    );
    const tail = this.joiner.repeat(this.layout.rowWidth - this.layout.header.width);
    return this.readable(formatted.join(this.joiner) + tail, row);
  }

  /** The spaces after a closing quote go with their cell. After a cell without quotes they would be text. */
  private withOldSpaces(cell: string, source: number): string {
    const { ends, spacedEnds } = this.rules.cells;
    if (source < 0 || this.changesDialect || spacedEnds[source] === ends[source]) return cell;
    return cell.startsWith(this.layout.dialect.quote) ? cell + this.between(ends[source]!, spacedEnds[source]!) : cell;
  }

  /** Refuses a record that would not be read back as this row, however it is quoted. */
  private readable(record: string, row: Row): string {
    const { quote, separator } = this.encoder.dialect;
    const losesText = (text: string, index: number): boolean => this.losesEdge(text, index, row.width);
    if (
      quote === "" &&
      (this.startsOtherLine(record) || this.isSkippedAsEmpty(record, separator) || row.texts().some(losesText))
    ) {
      const hint = `give --output-quote-char '"'`;
      throw errorAt(row, "without quotes, the edited row would not be read back as a row", { hint });
    }
    if (
      this.mayJoinRows &&
      /[\r\n]/.test(record) &&
      swallowsRows(record, row.width + this.layout.rowWidth - this.layout.header.width)
    ) {
      const hint = `give --quote-char '"' now and whenever the file is read`;
      throw errorAt(row, "the lines of an edited cell would look like whole rows", { hint });
    }
    return record;
  }

  private isSkippedAsEmpty(record: string, separator: string): boolean {
    const { strict, keepEmptyRows, null: nullText } = this.read;
    if (strict || keepEmptyRows || nullText === "") return false;
    return record.includes(separator) ? record.replaceAll(separator, "") === "" : /^[ \t]*$/.test(record);
  }

  /** Whether a line that starts with this text is something other than a record. */
  private startsOtherLine(text: string): boolean {
    const { commentChar } = this.read;
    return (
      (commentChar !== undefined && text.startsWith(commentChar)) ||
      text.startsWith(CONFLICT_MARKER) ||
      (this.layout.fenced && FENCE.test(text))
    );
  }

  private formatCell(row: Row, index: number, source: number): string {
    const { cells } = this.rules;
    const text = row.text(index);
    if (this.read.null !== undefined && (row.isNull(index) || text === this.read.null))
      return this.encode(row, index, true);
    const wasQuoted = source >= 0 && cells.isQuoted(source);
    const isOld = source >= 0 && !this.changesDialect && this.cellEquals(source, row, index);
    // A lone cell that stood bare in a one-column file has been read correctly that way.
    const needsQuotes = this.needsQuotes(
      text,
      index,
      row.width,
      row.width === 1 && !(isOld && this.keepsFields && !wasQuoted),
    );
    if (isOld) {
      const { outputAlwaysQuote, outputQuoteEmpty, outputFewestQuotes } = this.write;
      const keepsSpelling = wasQuoted
        ? !outputFewestQuotes
        : !(needsQuotes || outputAlwaysQuote || (outputQuoteEmpty && text === ""));
      if (keepsSpelling) return this.between(cells.starts[source]!, cells.ends[source]!);
    }
    return this.encode(row, index, needsQuotes || (wasQuoted && !this.write.outputFewestQuotes));
  }

  private encode(row: Row, index: number, forceQuotes: boolean): string {
    const nullText = this.read.null;
    if (nullText === undefined) return this.encoder.encode(row.text(index), forceQuotes);
    return nullAwareCell(this.encoder, nullText, row, index, forceQuotes);
  }

  /** Whether the cell is what the padding of a short row reads as. */
  private isAbsent(row: Row, index: number): boolean {
    return this.read.null === undefined ? row.isEmpty(index) : row.isNull(index);
  }

  /** Whether the cell needs quotes to read back the same under this file's reading options. */
  private needsQuotes(text: string, index: number, width: number, isAlone: boolean): boolean {
    return (
      (index === 0 && this.startsOtherLine(text)) ||
      this.losesEdge(text, index, width) ||
      (this.cautious && MISLEADING.test(text)) ||
      (this.read.trim && /^[ \t]|[ \t]$/.test(text)) ||
      (isAlone && CellEncoder.isAmbiguousAlone(text))
    );
  }

  /** Whether, without quotes, the cell's start or end would be read as padding or as an escape. */
  private losesEdge(text: string, index: number, width: number): boolean {
    const { separatorEscape } = this.encoder.dialect;
    if (separatorEscape !== undefined && index < width - 1 && text.endsWith(separatorEscape)) return true;
    return CellEncoder.looksLikePadding(text, index, width);
  }

  private cellEquals(source: number, row: Row, index: number): boolean {
    const { cells } = this.rules;
    if (source >= cells.count) return this.isAbsent(row, index);
    if (this.read.null !== undefined) {
      const wasNull = !cells.isQuoted(source) && cells.text(source) === this.read.null;
      if (wasNull || row.isNull(index)) return wasNull === row.isNull(index);
    }
    if (!cells.isVerbatim(source)) return cells.text(source) === row.text(index);
    const { window } = this;
    const heap = bytes;
    const end = row.end(index);
    let at = row.start(index);
    let old = cells.valueStart(source);
    if (cells.valueEnd(source) - old !== end - at) return false;
    while (at < end) if (heap[at++] !== window[old++]) return false;
    return true;
  }

  private between(from: number, to: number): string {
    return this.window.toString("utf8", from, to);
  }
}
