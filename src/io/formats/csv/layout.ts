// Reads up to the first row: skipped lines, the dialect and the header.
import { CsvuError, counted, quoted } from "../../../core/diagnostics/index.js";
import { bytes } from "../../../core/kernel/index.js";
import { Header, numberedNames, userRegex } from "../../../core/table/index.js";
import { DETECTION_WINDOW, knownMarkup } from "../../input/detect-encoding.js";
import { CONFLICT_MARKER, conflictError } from "../conflict-marker.js";
import type { ReadSetup } from "../contract.js";
import { detectDialect, type Detected } from "./detect-dialect.js";
import {
  NO_HEADER_NOTE,
  PLAIN_HEAD,
  TableTop,
  joinedNames,
  labelsNote,
  shortHeaderError,
  type Head,
} from "./detect-header.js";
import { MAX_TITLE_LINES } from "./detect-titles.js";
import { RFC_4180, completeDialect, givenInputDialect, type Dialect } from "./dialect.js";
import { countLines } from "./lines.js";
import { findMarkedHeader } from "./marked-header.js";
import { QUOTED_LINES_WARNING, hasQuotedLines } from "./quoted-lines.js";
import { RecordRules } from "./record-rules.js";
import type { TextWindow } from "./text-window.js";

export const FENCE = /^\s*```+[\w-]*\s*$/;
export const SEPARATOR_LINE = /^("?)sep=(.)\1[,;\t]*$/i;
export const BARE_ROW_NOTE = "a row of bare separators was skipped; --keep-empty-rows keeps it";
const WIDEST_WINDOW = 64 * DETECTION_WINDOW;

export interface Layout extends Head {
  readonly dialect: Dialect;
  readonly header: Header;
  /** The offset of the header, or without one of the first row, and the number of lines above it. */
  readonly tableOffset: number;
  readonly skippedLines: number;
  /** The offsets at which the header ends and the rows start. Rows of labels lie between them. */
  readonly headerEnd: number;
  readonly rowsOffset: number;
  readonly headerRows: number;
  readonly lineEnd: string;
  /** Nameless empty fields that were dropped from the end, and the number of cells that rows have in the file. */
  readonly emptyFields: number;
  readonly rowWidth: number;
  readonly trailedWidth: Detected["trailedWidth"];
  /** Whether a Markdown code fence is above the table, so that another fence ends it. */
  readonly fenced: boolean;
  /** Whether a blank line marks the header, so that no row is the header again. */
  readonly headerStandsApart: boolean;
}

export interface CsvSetup extends Omit<ReadSetup, "source"> {
  /** For text that csvu has just written, so that nothing is detected. */
  readonly known?: KnownLayout;
}

export interface KnownLayout {
  readonly dialect: Dialect;
  readonly skippedLines: number;
  readonly width: number;
  readonly head?: Head;
}

type LayoutSetup = Pick<CsvSetup, "name" | "format" | "options" | "notes" | "known">;
type TableStart = Omit<Detected, "first" | "hasTitles">;

class LayoutReader {
  private fenced = false;
  private headerStandsApart = false;
  private head: Head;
  private skipLinesFor: Header["skipLinesFor"];
  private readonly given: Partial<Dialect>;

  constructor(
    private readonly window: TextWindow,
    private readonly setup: LayoutSetup,
  ) {
    const { options, format } = setup;
    this.given = givenInputDialect(options, format);
    this.head = setup.known?.head ?? { ...PLAIN_HEAD, hasHeader: !options.noInputHeader };
  }

  async read(): Promise<Layout> {
    const { window } = this;
    const { name, options, notes, known } = this.setup;
    const detected = known ? await this.skipToKnown(known) : await this.findTable();
    if (detected.note) notes.note(detected.note, { file: name });

    const { head } = this;
    const { hasHeader } = head;
    const rules = new RecordRules(detected.dialect, options, hasHeader ? notes : undefined);
    const found = await this.readRecord(rules);
    const { cells } = rules;
    const tableOffset = this.offset;
    const { line } = window;
    const lineEnd = (found && bytes.toString("latin1", cells.contentEnd, cells.next)) || "\n";
    const emptyFields = hasHeader ? detected.emptyFields : 0;
    const ownWidth = cells.count - emptyFields + (head.lacksFirstName ? 1 : 0);
    const width = found ? (known?.width ?? ownWidth) : 0;
    const names = found && hasHeader ? await this.readNames(rules, width) : numberedNames(width);
    const headerEnd = this.offset;
    await this.skipLabels(rules);
    return {
      ...head,
      dialect: detected.dialect,
      header: new Header(names, name, hasHeader ? line : undefined, this.skipLinesFor),
      tableOffset,
      skippedLines: line - 1,
      headerEnd,
      rowsOffset: this.offset,
      headerRows: options.headerRows ?? 1,
      lineEnd,
      emptyFields,
      rowWidth: emptyFields > 0 ? Math.max(detected.rowWidth, names.length) : names.length,
      trailedWidth: detected.trailedWidth,
      fenced: this.fenced,
      headerStandsApart: this.headerStandsApart,
    };
  }

  private get offset(): number {
    return this.window.offsetBase + this.window.position;
  }

  /** Steps over the record that was read, and gives its cells. */
  private take({ cells }: RecordRules): string[] {
    this.window.position = cells.next;
    this.window.line += cells.lines;
    return Array.from({ length: cells.count }, (_, index) => cells.text(index));
  }

  private async readNames(rules: RecordRules, width: number): Promise<string[]> {
    const { name: file, options, notes } = this.setup;
    const { headerRows = 1 } = options;
    const { line } = this.window;
    const rows = [this.take(rules)];
    if (this.head.lacksFirstName) {
      notes.note("the header is one name short, as R writes it, so the first field has no name", { file, line });
      rows[0]!.unshift("");
    }
    if (headerRows === 1) return Array.from({ length: width }, (_, index) => rows[0]![index] ?? "");
    while (rows.length < headerRows) {
      if (!(await this.readRecord(rules))) throw shortHeaderError(rows.length, headerRows, { file, line });
      width = Math.max(width, rules.cells.filled);
      rows.push(this.take(rules));
    }
    return joinedNames(rows, width);
  }

  private async skipLabels(rules: RecordRules): Promise<void> {
    const { labelRows } = this.head;
    const { name: file, notes } = this.setup;
    if (labelRows === 0) return;
    const { line } = this.window;
    for (let left = labelRows; left > 0 && (await this.readRecord(rules)); this.take(rules))
      if (!rules.cells.isBare && !rules.cells.isBlank) left--;
    notes.note(labelsNote(labelRows), { file, line });
  }

  /** Nothing need be detected under a header that csvu has marked as one. */
  private async findMarkedTable(): Promise<TableStart | undefined> {
    const { window, given } = this;
    const { strict, noInputHeader, headerRows, skipLines, inputSkipUntilPattern, commentChar, trim } =
      this.setup.options;
    const setting = headerRows ?? skipLines ?? inputSkipUntilPattern ?? given.quote ?? given.escape;
    if (strict || noInputHeader || setting !== undefined) return undefined;
    if (commentChar === undefined && !(await this.peekLine())?.startsWith('"')) return undefined;
    const data = await this.peekSample();
    const comment = commentChar === undefined ? undefined : Buffer.from(commentChar);
    const sample = { data, atEnd: window.atEnd && window.unread === data.length, comment };
    const marked = findMarkedHeader(sample);
    const usual = this.setup.format === "tsv" && marked?.dialect.separator === "," ? "\t" : marked?.dialect.separator;
    if (!marked || (given.separator ?? usual) !== marked.dialect.separator) return undefined;
    this.headerStandsApart = marked.standsApart;
    this.skipLinesFor = (field) => new TableTop(sample, marked.dialect).linesAboveName(field, 1);
    return { dialect: { ...marked.dialect, trim }, emptyFields: 0, rowWidth: 0 };
  }

  private async findTable(): Promise<TableStart> {
    const marked = await this.findMarkedTable();
    if (marked) return marked;
    const separator = this.given.separator ?? (await this.namedSeparator());
    if (!this.setup.options.strict && SEPARATOR_LINE.test((await this.peekLine()) ?? "")) this.window.skipLine();
    await this.skipAskedLines();
    return this.detect({ ...this.given, separator });
  }

  private async skipToKnown({ dialect, skippedLines }: KnownLayout): Promise<TableStart> {
    while (this.window.line <= skippedLines && (await this.peekLine()) !== undefined) await this.skipLine();
    return { dialect, emptyFields: 0, rowWidth: 0 };
  }

  private async namedSeparator(): Promise<string | undefined> {
    return this.setup.options.strict ? undefined : SEPARATOR_LINE.exec((await this.peekLine()) ?? "")?.[2];
  }

  private async skipAskedLines(): Promise<void> {
    const { window } = this;
    const { name, options, notes } = this.setup;
    while (window.line <= (options.skipLines ?? 0) && (await this.peekLine()) !== undefined) await this.skipLine();
    if (options.skipLines && window.line > 1 && (await this.peekLine()) === undefined) {
      notes.warn("--skip-lines leaves no line to read", { file: name });
    }
    const source = options.inputSkipUntilPattern;
    if (source === undefined) return;
    const pattern = userRegex("--input-skip-until-pattern", source);
    for (let line; !pattern.test((line = await this.peekLine()) ?? ""); await this.skipLine()) {
      if (line !== undefined) continue;
      const hint = "give --input-skip-until-pattern a pattern that the header matches";
      throw new CsvuError(`no line matches ${quoted(source)}`, { code: "parse", file: name, hint });
    }
  }

  private async detect(given: Partial<Dialect>): Promise<TableStart> {
    const { window } = this;
    const { name, options, notes } = this.setup;
    const { trim, commentChar } = options;
    const expectsTabs = this.setup.format === "tsv";
    if (options.strict) {
      const separator = given.separator ?? (expectsTabs ? "\t" : undefined);
      return { dialect: { ...completeDialect({ ...given, separator }), trim }, emptyFields: 0, rowWidth: 0 };
    }

    const isAutomatic = options.skipLines === undefined && options.inputSkipUntilPattern === undefined;
    await this.skipUnused(true);
    if (isAutomatic && FENCE.test((await this.peekLine()) ?? "")) await this.skipLine();
    const data = await this.peekSample();
    const atEnd = window.atEnd && window.unread === data.length;
    this.refuseMarkup(data);
    const hasHeader = !options.noInputHeader;
    const comment = commentChar === undefined ? undefined : Buffer.from(commentChar);
    const detected = detectDialect(
      { data, atEnd, comment },
      { given, expectsTabs, trim, hasHeader, findTitles: isAutomatic && hasHeader },
    );

    if (detected.first?.width === 1 && given.separator === undefined && hasQuotedLines({ data, atEnd, comment }))
      notes.warn(QUOTED_LINES_WARNING, { file: name });

    const top = new TableTop({ data, atEnd, comment }, detected.dialect);
    let linesAbove = detected.first?.linesAbove ?? 0;
    if (detected.hasTitles && top.startsWithRHeader()) linesAbove = 0;
    else if (detected.hasTitles && options.headerRows) linesAbove = top.topOfHeader(linesAbove, options.headerRows);
    const hasTitles = detected.hasTitles && linesAbove > 0;
    const linesSkipped = window.line - 1;
    const firstLine = window.line + linesAbove;
    const skipsBareRows = !hasTitles && hasHeader && !options.keepEmptyRows && window.line < firstLine;
    if (skipsBareRows && !this.fenced) notes.note(BARE_ROW_NOTE, { file: name, line: window.line });
    while ((skipsBareRows || hasTitles) && window.line < firstLine) await this.skipLine();
    if (isAutomatic && (hasTitles || this.fenced)) {
      const message = `${counted(window.line - 1, "line")} above the table skipped; --skip-lines N sets the number`;
      notes.note(message, { file: name });
    }
    this.skipLinesFor = (field) => {
      const lines = top.linesAboveName(field, linesAbove + 1);
      return lines && linesSkipped + lines;
    };
    if (hasHeader && options.headerRows === undefined && window.line === firstLine) this.detectHead(top, linesAbove);
    return detected;
  }

  private detectHead(top: TableTop, linesAbove: number): void {
    const { name: file, options, notes, format } = this.setup;
    if (format === "hr") return;
    const isNamed = options.inputHeader || options.typedHeader || options.inputSkipUntilPattern !== undefined;
    this.head = top.head(linesAbove, !isNamed, !options.keepAllRows);
    if (this.head.hasHeader) return;
    notes.note(NO_HEADER_NOTE, { file, line: this.window.line });
  }

  /** The start of the text. If lines are so long that the header may be cut off, it takes two more lines. */
  private async peekSample(): Promise<Buffer> {
    let size = DETECTION_WINDOW;
    let data = await this.window.peek(size);
    if (data.length < size) return data;
    const wholeLines = countLines(data, MAX_TITLE_LINES + 2);
    if (wholeLines === MAX_TITLE_LINES + 2) return data;
    const wanted = wholeLines + 3;
    while (data.length === size && size < WIDEST_WINDOW && countLines(data, wanted) < wanted)
      data = await this.window.peek((size *= 2));
    return data;
  }

  /** Refuses JSON, HTML and XML, unless an option says that the text is delimited. */
  private refuseMarkup(data: Buffer): void {
    const { name, options, notes } = this.setup;
    const isDelimited = (options.from ?? this.given.separator ?? this.given.quote) !== undefined;
    const markup = isDelimited ? undefined : knownMarkup(data);
    if (!markup) return;
    const message = `this looks like ${markup}, not CSV`;
    const hint =
      "save it under its format's extension, or give --from if it is the first input; --from csv if it is CSV";
    if (!options.lenient) throw new CsvuError(message, { code: "parse", file: name, hint });
    notes.warn(message, { file: name });
  }

  /** Leaves the window at the record. False if there is none. */
  private async readRecord(rules: RecordRules): Promise<boolean> {
    const { window } = this;
    const { name, options } = this.setup;
    await this.skipUnused(!options.strict);
    if ((await this.peekLine()) === undefined) return false;
    while (!rules.read(bytes, window.position, window.limit, window.atEnd, { file: name, line: window.line }))
      await window.more();
    return true;
  }

  private async skipUnused(blankToo: boolean): Promise<void> {
    const { commentChar } = this.setup.options;
    const isUnused = (line: string): boolean =>
      (blankToo && /^ *$/.test(line)) || (commentChar !== undefined && line.startsWith(commentChar));
    for (let line; (line = await this.peekLine()) !== undefined && isUnused(line);) this.window.skipLine();
  }

  private async skipLine(): Promise<void> {
    const line = (await this.peekLine()) ?? "";
    if (line.startsWith(CONFLICT_MARKER)) throw conflictError({ file: this.setup.name, line: this.window.line });
    if (FENCE.test(line)) this.fenced = !this.fenced;
    this.window.skipLine();
  }

  private peekLine(): Promise<string | undefined> {
    const { name, options } = this.setup;
    return this.window.peekLine((size) => {
      if (size <= options.maxRecordSize + 1) return;
      throw new RecordRules(RFC_4180, options, undefined).tooLong({ file: name, line: this.window.line });
    });
  }
}

/** Leaves the window at the first row. */
export function readLayout(window: TextWindow, setup: LayoutSetup): Promise<Layout> {
  return new LayoutReader(window, setup).read();
}
