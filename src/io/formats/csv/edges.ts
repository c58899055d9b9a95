// Finds the totals and footers at the two ends of delimited text, before the reader gets to them.
import { CsvuError } from "../../../core/diagnostics/index.js";
import { bytes } from "../../../core/kernel/index.js";
import { Workspace, type Row, type RowSource } from "../../../core/table/index.js";
import { shouldYield, yieldToEventLoop } from "../../cleanup.js";
import type { Line, Verdict } from "../../non-data/judge.js";
import { MOST_SUSPECTS, mayEndTable, mayStartTable } from "../../non-data/suspects.js";
import { CR } from "./dialect.js";
import type { CsvSetup, Layout } from "./layout.js";
import { startOfLastLines } from "./lines.js";
import type { Replay } from "./replay.js";
import { Splitter } from "./splitter.js";
import { startsWith } from "./survey.js";
import { TextWindow } from "./text-window.js";

/** The reader stays this many bytes behind its input, until it is known whether they end the table. */
export const TAIL = 8 * 1024;

interface EdgeRecord extends Line {
  readonly offset: number;
  /** The offsets of its line end, and of the next record. */
  readonly end: number;
  readonly next: number;
  /** The ends of the empty records right above it, such as `""`. */
  readonly gaps: readonly number[];
}

/** Opens a reader that takes every line in a window for a row, in silence. */
type OpenPlain = (window: TextWindow, workspace: Workspace) => Promise<RowSource>;

const HEADER_AGAIN: Verdict = { note: "the header stands here again and was left out; --keep-all-rows keeps it" };

function isEmpty(cells: readonly string[]): boolean {
  return cells.every((cell) => !/[!-\uffff]/.test(cell));
}

export class Edges {
  /** By the offset of the line end of a record that the reader has still to reach. */
  readonly verdicts = new Map<number, Verdict>();
  /** While this is set, the reader must stop at `limit`. */
  holdsTail: boolean;
  /** The bytes of the header, without its line end. */
  readonly headerLine: Buffer | undefined;
  private readonly splitter: Splitter;
  private bodyOffset: number;
  private hasSeenEnd = false;

  constructor(
    private readonly window: TextWindow,
    private readonly layout: Layout,
    private readonly setup: CsvSetup,
    private readonly replay: Replay,
    private readonly openPlain: OpenPlain,
  ) {
    this.splitter = new Splitter(layout.dialect, layout.rowWidth + layout.emptyFields + 64);
    this.bodyOffset = window.offsetBase + window.position;
    this.holdsTail = setup.options.skipFooter === undefined && !layout.fenced;
    const above =
      layout.hasHeader &&
      !layout.headerStandsApart &&
      replay.readAt(layout.tableOffset, this.bodyOffset - layout.tableOffset);
    if (above && this.splitter.split(above, 0, above.length, true) === "record")
      this.headerLine = above.subarray(0, this.splitter.contentEnd);
  }

  /** Undefined if the record that the reader has just split is a row of data. */
  takeVerdict({ starts, contentEnd }: Splitter): Verdict | undefined {
    const { headerLine, verdicts, window } = this;
    if (headerLine?.length === contentEnd - starts[0]! && startsWith(bytes, starts[0]!, contentEnd, headerLine))
      return HEADER_AGAIN;
    if (verdicts.size === 0) return undefined;
    const verdict = verdicts.get(window.offsetBase + contentEnd);
    verdicts.delete(window.offsetBase + contentEnd);
    return verdict;
  }

  get limit(): number {
    const { window } = this;
    if (window.atEnd && !this.hasSeenEnd) this.holdsTail &&= this.isLastLineSuspect();
    this.hasSeenEnd = window.atEnd;
    if (!this.holdsTail || window.hasFailed) return window.limit;
    const limit = window.limit - TAIL;
    return Math.max(window.position, bytes[limit - 1] === CR ? limit - 1 : limit);
  }

  /** Call it before the first row is read. */
  async judgeFirstRows(): Promise<void> {
    const { window, replay } = this;
    if (this.setup.options.inputSkipBeforeNumDataRows !== undefined) return;
    const lines: EdgeRecord[] = [];
    for (const record of this.records(window.position, Math.min(window.limit, window.position + TAIL))) {
      if (!record || !mayStartTable(record.cells, this.layout.header.width) || lines.length === MOST_SUSPECTS) break;
      lines.push(record);
    }
    if (lines.length === 0) return;
    const readOn = async (): Promise<boolean> => {
      while (!replay.isFile && replay.isComplete && !window.atEnd && !window.hasFailed) await window.more();
      return replay.isFile || window.atEnd;
    };
    await this.judge(lines, lines.at(-1)!.next, Infinity, readOn);
    this.bodyOffset = lines.findLast(({ end }) => this.verdicts.has(end))?.next ?? this.bodyOffset;
  }

  /** Call it when the input has ended and the reader is at `limit`. */
  async judgeLastRows(): Promise<void> {
    const { window, layout } = this;
    this.holdsTail = false;
    let lines: EdgeRecord[] = [];
    for (const record of this.records(window.position, window.limit)) {
      // The reader will report the broken record.
      if (!record) return;
      if (record.offset < this.bodyOffset) continue;
      if (mayEndTable(record.cells, layout.header.width)) lines.push(record);
      else lines = [];
    }
    lines = lines.slice(-MOST_SUSPECTS);
    // The first row is what the others are compared with.
    if (lines[0]?.offset === this.bodyOffset) lines.shift();
    if (lines.length > 0) await this.judge(lines, this.bodyOffset, lines[0]!.offset, async () => true);
  }

  /** Most tables end in a plain row, and then no other line need be looked at. */
  private isLastLineSuspect(): boolean {
    const { window, layout } = this;
    const filler = Buffer.from(` \t\0\x1a${layout.dialect.separator}`);
    const start = startOfLastLines(bytes, window.position, window.limit, 1, filler);
    const [last] = this.records(start, window.limit);
    // With a stray quote or too few cells, it may be the end of a record of several lines.
    if (!last || this.splitter.hasStrayQuote || last.cells.length < layout.header.width) return true;
    return mayEndTable(last.cells, layout.header.width);
  }

  /** The records that could be rows. Undefined stands for a broken one, and ends them. */
  private *records(from: number, to: number): Generator<EdgeRecord | undefined> {
    const { window, splitter, layout } = this;
    const { commentChar } = this.setup.options;
    const comment = commentChar === undefined ? undefined : Buffer.from(commentChar);
    const unquoted = comment && new Splitter({ ...layout.dialect, quote: "" });
    let gaps: number[] = [];
    for (let at = from, line = window.line; at < to;) {
      const isComment = startsWith(bytes, at, to, comment);
      const record = isComment ? unquoted! : splitter;
      if (record.split(bytes, at, to, window.atEnd && to === window.limit) !== "record") return yield undefined;
      const cells = Array.from({ length: record.count }, (_, index) => record.text(index));
      const isHeader = layout.hasHeader && layout.header.names.every((name, index) => name === cells[index]);
      const base = window.offsetBase;
      const place = { offset: base + at, end: base + record.contentEnd, next: base + record.next };
      if (!isComment && !isHeader && !isEmpty(cells))
        yield { cells, line, isSetApart: gaps.length > 0, gaps, ...place };
      if (isEmpty(cells)) gaps.push(place.end);
      else gaps = [];
      at = record.next;
      line += record.lines;
    }
  }

  /** The rows of data lie between the offsets `from` and `to`. `readOn` says whether the input reaches that far. */
  private async judge(lines: EdgeRecord[], from: number, to: number, readOn: () => Promise<boolean>): Promise<void> {
    const { judge } = await import("../../non-data/judge.js");
    const { header, dialect } = this.layout;
    const readRows = async (visit: (row: Row) => boolean): Promise<boolean> => {
      const reaches = await readOn();
      return (await this.reread(from, to, visit)) && reaches && this.replay.isComplete;
    };
    const body = { header, separator: dialect.separator, hasFooters: true, readRows };
    const verdicts = await judge(lines, body, this.setup, to === Infinity ? "first" : "last");
    for (const [line, verdict] of lines.map((line) => [line, verdicts.get(line)] as const)) {
      if (!verdict) continue;
      this.verdicts.set(line.end, verdict);
      if ("note" in verdict) for (const end of line.gaps) this.verdicts.set(end, { note: undefined });
    }
  }

  private async reread(from: number, to: number, visit: (row: Row) => boolean): Promise<boolean> {
    const workspace = new Workspace(0);
    try {
      const reader = await this.openPlain(workspace.own(new TextWindow(this.replay.feed(from, to))), workspace);
      for (let batch; (batch = await reader.next());) {
        for (const row of batch) if (!visit(row)) return false;
        if (shouldYield()) await yieldToEventLoop();
      }
      return true;
    } catch (error) {
      // The reader itself will report it, unless the replay was cut short in a record.
      if (error instanceof CsvuError && error.code === "parse") return false;
      throw error;
    } finally {
      workspace.dispose();
    }
  }
}
