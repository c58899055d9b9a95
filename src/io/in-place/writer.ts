import { CsvuError } from "../../core/diagnostics/index.js";
import type { Row } from "../../core/table/index.js";
import type { TableWriter } from "../formats/contract.js";
import type { Dialect } from "../formats/csv/dialect.js";
import { SEPARATOR_LINE, type Layout } from "../formats/csv/layout.js";
import type { Original } from "./original.js";
import type { PatchedCopy } from "./patched-copy.js";
import type { RecordEditor } from "./record-editor.js";

/** Lines among the records that are not rows, such as comments and blank lines. */
export interface Gap {
  readonly offset: number;
  readonly end: number;
  readonly rowsAbove: number;
}

interface InPlaceParts {
  readonly original: Original;
  readonly layout: Layout;
  /** Filled by the reader, which is always ahead. */
  readonly gaps: Gap[];
  readonly copy: PatchedCopy;
  readonly editor: RecordEditor;
  readonly target: Dialect;
  /** The line end for all records, if an option asks for one. */
  readonly lineEnd: string | undefined;
  readonly reorders: boolean;
}

/**
 * Writes the smallest change. Each row says which old record it came from; comparing the two by value shows what to
 * keep, whatever the commands did with the row in between.
 */
export class InPlaceWriter implements TableWriter {
  /** The number of rows so far. */
  written = 0;
  /** Whether R's header, or one of several lines, was copied. */
  keptHeaderLines = false;
  private nextGap = 0;
  private model: string | undefined;

  constructor(private readonly parts: InPlaceParts) {}

  /** Writes the lines above the table, and the header unless it is undefined. */
  begin(header: Row | undefined, blankLineAbove = false): void {
    const { copy, layout } = this.parts;
    this.keepLines(0, layout.tableOffset);
    if (blankLineAbove) copy.add(this.lineEndBefore(layout.tableOffset));
    if (header && layout.labelRows > 0) this.checkLabelsFit(header);
    this.keptHeaderLines = header !== undefined && this.keepsHeaderLines(header);
    if (this.keptHeaderLines) this.keepLines(layout.tableOffset, layout.headerEnd);
    else if (header && layout.lacksFirstName) this.add(header);
    else if (header) this.record(header);
    if (layout.rowsOffset > layout.headerEnd) this.keepLines(layout.headerEnd, layout.rowsOffset);
  }

  /** Rows of labels keep their bytes, so the fields must stay above them. */
  private checkLabelsFit(header: Row): void {
    const { layout, editor } = this.parts;
    const { names, file } = layout.header;
    const texts = header.texts();
    const present = new Set(texts);
    const hasMoved = names.some((name, index) => name !== texts[index] && present.has(name));
    if (!hasMoved && texts.length >= names.length && !editor.changesDialect) return;
    const message = "the file is unchanged, because the labels under the header would no longer fit their fields";
    throw new CsvuError(message, { code: "conflict", file, hint: "give --keep-all-rows to edit them with the rows" });
  }

  /** R's header and one of several lines are no ordinary records. If R's changes, it gets a cell for each field. */
  private keepsHeaderLines(header: Row): boolean {
    const { layout, editor } = this.parts;
    if (!layout.lacksFirstName && layout.headerRows === 1) return false;
    const { names, file, line } = layout.header;
    const isSame = header.width === names.length && names.every((name, index) => name === header.text(index));
    if (isSame && !editor.changesDialect) return true;
    if (layout.lacksFirstName) return false;
    const hint = "write the table to a new file with -o";
    throw new CsvuError("a header of several lines cannot be changed in place", { code: "conflict", file, line, hint });
  }

  row(row: Row): void {
    const { reorders } = this.parts;
    const { origin } = row;
    if (origin >= 0) this.keepGaps((gap) => (reorders ? gap.rowsAbove <= this.written : gap.offset < origin));
    if (this.model === undefined) this.record(row);
    else this.recordLike(this.model, row);
    this.written++;
  }

  spellingOf(row: Row, isRemoved: boolean): string | undefined {
    const { editor, layout } = this.parts;
    if (!(row.origin >= 0)) return undefined;
    editor.load(row.origin);
    return (isRemoved ? editor.isAsFresh(row, layout.lineEnd) : editor.keepsShape(row)) ? undefined : editor.oldText;
  }

  spellNextLike(record: string): void {
    this.model = record;
  }

  private recordLike(model: string, row: Row): void {
    const { copy, editor, lineEnd } = this.parts;
    this.model = undefined;
    if (!editor.loadText(model)) return this.record(row);
    const text = editor.edited(row);
    if (row.origin >= 0) editor.load(row.origin);
    copy.add(text + (editor.oldLineEnd && (lineEnd ?? editor.oldLineEnd)));
  }

  /** After the reader has reached the end of the file. */
  finish(): void {
    this.keepGaps(() => true);
    this.parts.copy.finish();
  }

  private add(row: Row): void {
    const { copy, editor, layout, lineEnd } = this.parts;
    copy.add(editor.fresh(row) + (lineEnd ?? layout.lineEnd));
  }

  private record(row: Row): void {
    const { copy, editor, lineEnd } = this.parts;
    const { origin } = row;
    if (!(origin >= 0)) return this.add(row);
    const end = editor.load(origin);
    if (!editor.respells && lineEnd === undefined && editor.isUnchanged(row)) return copy.keep(origin, end);
    const { oldLineEnd, oldText } = editor;
    copy.replace(origin, oldText, editor.edited(row) + (oldLineEnd && (lineEnd ?? oldLineEnd)));
  }

  /** With mixed line ends, another one could join a CR to an LF. */
  private lineEndBefore(offset: number): string {
    const above = this.parts.original.slice(Math.max(0, offset - 2), offset).toString("latin1");
    return above.endsWith("\r\n") ? "\r\n" : above.slice(-1);
  }

  private keepGaps(isDue: (gap: Gap) => boolean): void {
    const { gaps } = this.parts;
    for (let gap; (gap = gaps[this.nextGap]) && isDue(gap); this.nextGap++) this.keepLines(gap.offset, gap.end);
    if (this.nextGap > 4096 && 2 * this.nextGap > gaps.length) {
      gaps.splice(0, this.nextGap);
      this.nextGap = 0;
    }
  }

  private keepLines(offset: number, end: number): void {
    const { original, copy, editor, layout, target, lineEnd } = this.parts;
    if (!editor.changesDialect && lineEnd === undefined) return copy.keep(offset, end);
    const old = original.slice(offset, end).toString();
    const { separator } = layout.dialect;
    // Left as they are, a `sep=` line would be wrong, and a row of the old separators would become data.
    const text = old.replace(/([^\r\n]*)(\r\n|\n|\r|$)/g, (_, line: string, ending: string, at: number) => {
      if (offset + at === 0 && SEPARATOR_LINE.test(line)) line = `sep=${target.separator}`;
      else if (line.replaceAll(separator, "").trim() === "") line = line.split(separator).join(target.separator);
      return line + (ending && (lineEnd ?? ending));
    });
    copy.replace(offset, old, text);
  }
}
