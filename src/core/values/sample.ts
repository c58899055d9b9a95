// The first rows of a table, which give each column its sampled reading whatever the size of a batch.
import { Notes } from "../diagnostics/index.js";
import { Header, RowBuffer } from "../table/index.js";
import type { BorrowedMark, Field, Reading, Row, Spelling } from "../table/index.js";
import { withoutUnknownCells } from "../table/unknown-cells.js";
import { Classifier } from "./classifier.js";
import type { ColumnOwner } from "./column.js";
import { isMissingCell } from "./missing-cell.js";
import { readNumber } from "./number-syntax.js";

const SAMPLE_ROWS = 1000;
const SAMPLE_BYTES = 4 * 2 ** 20;
/** Kana, Han and Hangul. No country that writes them has a decimal comma. */
const EAST_ASIAN = /[\u3040-\u30ff\u4e00-\u9fff\uac00-\ud7a3]/;

export interface SampleSettings {
  /** What the options say of every column that does not know better. */
  readonly given?: Spelling | undefined;
  /** The separator of delimited text. A table from an earlier step counts as comma-separated, as in a pipe. */
  readonly separator?: string | undefined;
}

export class Sample {
  /** Copies, which must not be edited. */
  readonly rows: Row[] = [];
  /** The source's header, whose fields now have readings. Ask for one only when the sample is complete. */
  readonly header: Header;
  /** While this is set the rows are still to come, so a reading is not remembered. */
  isPending = false;
  private readonly owner: ColumnOwner;
  private readonly given: Spelling;
  private readonly buffer: RowBuffer;
  private readonly classifiers: (Classifier | undefined)[] = [];
  private readonly readings: (Reading | undefined)[] = [];
  private borrowed: { readonly mark: BorrowedMark | undefined } | undefined;

  constructor(
    private readonly source: Header,
    private readonly settings: SampleSettings = {},
  ) {
    this.buffer = new RowBuffer(source.width, source.file);
    const fields = source.fields.map((field, index): Field => ({ ...field, reading: () => this.reading(index) }));
    this.header = new Header(fields, source.file, source.line, source.skipLinesFor);
    this.owner = { name: source.file ?? "", header: this.header, notes: new Notes() };
    this.given = { ...settings.given, borrowMark: () => this.borrowMark() };
  }

  get isFull(): boolean {
    return this.buffer.length >= SAMPLE_ROWS || this.buffer.bytes >= SAMPLE_BYTES;
  }

  add(row: Row): void {
    this.rows.push(withoutUnknownCells(this.buffer.add(row)));
  }

  /** Readings that were asked for stay. Any other is then that of no rows. */
  dispose(): void {
    this.rows.length = 0;
    this.buffer.dispose();
  }

  /** Classifies every column, so that the readings outlast the rows. */
  settle(): void {
    for (const index of this.source.indexes()) this.reading(index);
  }

  private reading(index: number): Reading {
    if (this.isPending) return this.newClassifier(index).reading();
    return (this.readings[index] ??= this.classifier(index).reading());
  }

  private classifier(index: number): Classifier {
    return (this.classifiers[index] ??= this.newClassifier(index));
  }

  private newClassifier(index: number, translates = false): Classifier {
    const own = this.source.fields[index]!.reading?.();
    const prior: Partial<Reading> = own ? Object.assign({}, this.given, own) : this.given;
    const classifier = new Classifier(this.owner, index, prior);
    classifier.translates = translates || prior.language !== undefined;
    for (const row of this.rows) classifier.see(row);
    return classifier.isWorthTranslating ? this.newClassifier(index, true) : classifier;
  }

  private borrowMark(): BorrowedMark | undefined {
    return (this.borrowed ??= { mark: this.markOfOtherColumns() }).mark;
  }

  /** Only a column of numbers lends its mark, so one cell spares most columns the whole classification. */
  private startsWithNumber(index: number): boolean {
    const first = this.rows.find((row) => !isMissingCell(row, index, this.settings.given?.missing));
    return first !== undefined && readNumber(first.text(index), true) !== undefined;
  }

  /** A column that came with a reading is from another file, or was computed, and says nothing about this one. */
  private markOfOtherColumns(): BorrowedMark | undefined {
    const { source, settings } = this;
    const own = source.indexes().filter((index) => !source.fields[index]!.reading);
    const proofs = own.flatMap((index) => (this.startsWithNumber(index) && this.classifier(index).provenMark) || []);
    // IDs like 12.345.678 look like thousands, so real decimals take priority.
    const withDecimals = proofs.filter(({ hasDecimals }) => hasDecimals);
    const [mark, other] = new Set((withDecimals.length > 0 ? withDecimals : proofs).map(({ mark }) => mark));
    const allowsThousands = settings.separator !== ",";
    if (mark) return other ? undefined : { mark, from: "numbers", allowsThousands };
    if (settings.separator === ";") {
      const isEuropean = own.some((index) => this.classifier(index).hasDottedDates);
      return isEuropean ? { mark: ",", from: "dates", allowsThousands } : undefined;
    }
    if (own.some((index) => EAST_ASIAN.test(source.names[index]!)))
      return { mark: ".", from: "script", allowsThousands };
    const isGrouped = own.some((index) => this.startsWithNumber(index) && this.hasGroupedWholes(index));
    return isGrouped ? { mark: ".", from: "whole numbers", allowsThousands } : undefined;
  }

  /** Whoever writes 980 with no decimals would write 1,2 for 1,200, so that comma marks thousands. */
  private hasGroupedWholes(index: number): boolean {
    const filled = this.rows.filter((row) => !isMissingCell(row, index, this.settings.given?.missing));
    if (!filled.some((row) => /,\d\d0$/.test(row.text(index)))) return false;
    const cells = filled.map((row) => row.text(index));
    return (
      cells.every((cell) => /^-?\d{1,3}(?:,\d{3})?$/.test(cell)) && cells.some((cell) => /^-?[1-9]\d\d$/.test(cell))
    );
  }
}
