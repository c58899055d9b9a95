// Reads up to the first row: skipped lines, the dialect and the header.
import { CsvuError, counted, quoted } from "../../../core/diagnostics/index.js";
import { bytes } from "../../../core/kernel/index.js";
import { Header, numberedNames, userRegex } from "../../../core/table/index.js";
import { DETECTION_WINDOW, knownMarkup } from "../../input/detect-encoding.js";
import { CONFLICT_MARKER, conflictError } from "../conflict-marker.js";
import type { ReadSetup } from "../contract.js";
import { detectDialect, type Detected } from "./detect-dialect.js";
import { MAX_TITLE_LINES } from "./detect-titles.js";
import { RFC_4180, completeDialect, givenInputDialect, type Dialect } from "./dialect.js";
import { countLines } from "./lines.js";
import { RecordRules } from "./record-rules.js";
import type { TextWindow } from "./text-window.js";

export const FENCE = /^\s*```+[\w-]*\s*$/;
export const SEPARATOR_LINE = /^("?)sep=(.)\1[,;\t]*$/i;
export const BARE_ROW_NOTE = "a row of bare separators was skipped; --keep-empty-rows keeps it";
const WIDEST_WINDOW = 64 * DETECTION_WINDOW;

export interface Layout {
  readonly dialect: Dialect;
  readonly header: Header;
  readonly hasHeader: boolean;
  /** The offset of the header, or without one of the first row, and the number of lines above it. */
  readonly tableOffset: number;
  readonly skippedLines: number;
  readonly lineEnd: string;
  /** Nameless empty fields that were dropped from the end, and the number of cells that rows have in the file. */
  readonly emptyFields: number;
  readonly rowWidth: number;
  /** Whether a Markdown code fence is above the table, so that another fence ends it. */
  readonly fenced: boolean;
}

export interface CsvSetup extends Omit<ReadSetup, "source"> {
  /** For text that csvu has just written, so that nothing is detected. */
  readonly known?: KnownLayout;
}

export interface KnownLayout {
  readonly dialect: Dialect;
  readonly skippedLines: number;
  readonly width: number;
}

type TableStart = Omit<Detected, "first" | "hasTitles">;

class LayoutReader {
  private fenced = false;
  private readonly given: Partial<Dialect>;

  constructor(
    private readonly window: TextWindow,
    private readonly setup: CsvSetup,
  ) {
    const { options, format } = setup;
    this.given = givenInputDialect(options, format);
  }

  async read(): Promise<Layout> {
    const { window } = this;
    const { name, options, notes, known } = this.setup;
    const detected = known ? await this.skipToKnown(known) : await this.findTable();
    if (detected.note) notes.note(detected.note, { file: name });

    const rules = new RecordRules(detected.dialect, options, options.noInputHeader ? undefined : notes);
    const found = await this.readFirstRecord(rules);
    const { cells } = rules;
    const width = found ? (known?.width ?? cells.count - detected.emptyFields) : 0;
    const hasHeader = !options.noInputHeader;
    const names = hasHeader ? Array.from({ length: width }, (_, index) => cells.text(index)) : numberedNames(width);
    const layout = {
      dialect: detected.dialect,
      header: new Header(names, name, hasHeader ? window.line : undefined),
      hasHeader,
      tableOffset: window.offsetBase + window.position,
      skippedLines: window.line - 1,
      lineEnd: (found && bytes.toString("latin1", cells.contentEnd, cells.next)) || "\n",
      emptyFields: detected.emptyFields,
      rowWidth: detected.emptyFields > 0 ? detected.rowWidth : width,
      fenced: this.fenced,
    };
    if (found && hasHeader) {
      window.position = cells.next;
      window.line += cells.lines;
    }
    return layout;
  }

  private async findTable(): Promise<TableStart> {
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

    const firstLine = window.line + (detected.first?.linesAbove ?? 0);
    const skipsBareRows = !detected.hasTitles && hasHeader && !options.keepEmptyRows && window.line < firstLine;
    if (skipsBareRows && !this.fenced) notes.note(BARE_ROW_NOTE, { file: name, line: window.line });
    while ((skipsBareRows || detected.hasTitles) && window.line < firstLine) await this.skipLine();
    if (isAutomatic && (detected.hasTitles || this.fenced)) {
      const message = `${counted(window.line - 1, "line")} above the table skipped; --skip-lines N sets the number`;
      notes.note(message, { file: name });
    }
    return detected;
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
  private async readFirstRecord(rules: RecordRules): Promise<boolean> {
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
export function readLayout(window: TextWindow, setup: CsvSetup): Promise<Layout> {
  return new LayoutReader(window, setup).read();
}
