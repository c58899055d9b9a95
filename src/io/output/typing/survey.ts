// Goes through a column's cells to find its final reading, and whether their values can replace their spellings.
import { bytes } from "../../../core/kernel/index.js";
import type { Batch, Reading, Row } from "../../../core/table/index.js";
import { currencyKey } from "../../../core/values/currencies.js";
import {
  Classifier,
  NO_SHAPES,
  Shape,
  cellShapes,
  hasGluedCode,
  isDigit,
  joinShapes,
  type ColumnOwner,
  type ShapeSummary,
} from "../../../core/values/index.js";

const COMMA = 0x2c;
const MINUS = 0x2d;
const NINE = 0x39;
export const EQUALS = 0x3d;

/** What a worker's rows added to a survey. */
export interface SurveyPart extends Pick<Survey, "shapes" | "hasMissingTexts" | "hasOnlyIsoDays" | "hasGuards"> {
  readonly currencies: readonly string[];
  /** Absent if the column is text, or if the cells showed something new. */
  readonly counts: readonly number[] | undefined;
  readonly evidence: string;
}

export class Survey {
  /** Of the cells that `seeAll` has seen. */
  shapes: ShapeSummary = NO_SHAPES;
  readonly classifier: Classifier;
  /** Whether a cell that is not null stands for no value. */
  hasMissingTexts = false;
  /** Whether every value is like `2024-01-31`, if it is a date. */
  hasOnlyIsoDays = true;
  readonly currencies = new Set<string>();
  /** Whether a word has made the column text, whatever follows. Further cells are then not classified. */
  private isText = false;
  /** Whether a cell may be a guarded code, whose fate depends on the kinds of all cells. */
  hasGuards = false;

  constructor(
    table: ColumnOwner,
    readonly index: number,
    private mayStop = true,
  ) {
    this.classifier = new Classifier(table, index);
    const sampled = table.header.reading(index);
    if (sampled.isDeclared && sampled.type !== "string") this.mayStop = false;
  }

  /** Whether it passed over cells that turn out to matter. */
  get isIncomplete(): boolean {
    return this.isText && this.hasGuards;
  }

  see(row: Row): void {
    const { index } = this;
    if (mayBeGuarded(row, index)) this.hasGuards = true;
    if (!this.isText) this.classify(row);
  }

  seeAll(batch: Batch): void {
    const shapes = cellShapes(batch, this.index);
    this.shapes = joinShapes(this.shapes, shapes);
    if (shapes.all & Shape.marked) this.hasGuards ||= hasGuard(batch, this.index);
    if (this.isText) return;
    if (shapes.all & Shape.emptyString) this.hasMissingTexts = true;
    this.classifier.seeAll(batch, shapes, (row) => {
      this.classify(row);
      return !this.isText;
    });
  }

  /** On a worker thread, what the rows since the last call added. */
  take(): SurveyPart {
    const { shapes, hasMissingTexts, hasOnlyIsoDays, hasGuards, classifier } = this;
    const currencies = [...this.currencies];
    [this.shapes, this.hasMissingTexts, this.hasOnlyIsoDays, this.hasGuards] = [NO_SHAPES, false, true, false];
    this.currencies.clear();
    // What a text like `EUR100` means depends on all others.
    const counts = classifier.counts.text > 0 ? undefined : classifier.take();
    return { shapes, hasMissingTexts, hasOnlyIsoDays, hasGuards, currencies, counts, evidence: classifier.evidence };
  }

  /** Whether this survey would have seen those cells as the worker's did. */
  accepts({ counts, evidence }: SurveyPart): boolean {
    return this.isText || (counts !== undefined && evidence === this.classifier.evidence);
  }

  merge(part: SurveyPart): void {
    this.shapes = joinShapes(this.shapes, part.shapes);
    this.hasGuards ||= part.hasGuards;
    if (this.isText) return;
    this.hasMissingTexts ||= part.hasMissingTexts;
    this.hasOnlyIsoDays &&= part.hasOnlyIsoDays;
    for (const currency of part.currencies) this.currencies.add(currency);
    this.classifier.merge(part.counts!);
  }

  private classify(row: Row): void {
    const { index } = this;
    const kind = this.classifier.see(row);
    if (kind === "text") this.isText = this.mayStop && !hasGluedCode(row.text(index));
    if (kind === "missing") this.hasMissingTexts ||= !row.isNull(index);
    if (kind === "date" || (kind === "missing" && !row.isEmpty(index))) this.hasOnlyIsoDays &&= isIsoDay(row, index);
    if (kind !== "number" || isBareNumber(row, index)) return;
    const { currency } = this.classifier;
    if (currency) this.currencies.add(currencyKey(currency));
  }

  /** A declared type holds whatever the cells are, and a step may have changed them. */
  fits({ kind }: Reading): boolean {
    return Object.entries(this.classifier.counts).every(([other, count]) => other === kind || count === 0);
  }
}

function mayBeGuarded(row: Row, index: number): boolean {
  return bytes[row.start(index)] === EQUALS && !row.isEmpty(index);
}

function hasGuard(batch: Batch, index: number): boolean {
  for (let at = 0, { length } = batch; at < length; at++) if (mayBeGuarded(batch.at(at), index)) return true;
  return false;
}

/** For a cell that is a date or missing: whether it is like `2024-01-31`. */
export function isIsoDay(row: Row, index: number): boolean {
  const at = row.start(index);
  const hasShape = row.end(index) - at === 10 && bytes[at + 4] === MINUS && bytes[at + 7] === MINUS;
  return (
    hasShape &&
    isDigit(bytes[at]) &&
    isDigit(bytes[at + 3]) &&
    isDigit(bytes[at + 5]) &&
    isDigit(bytes[at + 8]) &&
    isDigit(bytes[at + 9])
  );
}

/** Whether a number has only digits, marks and a minus, and so no currency. */
function isBareNumber(row: Row, index: number): boolean {
  const heap = bytes;
  for (let at = row.start(index), end = row.end(index); at < end; at++)
    if (heap[at]! < COMMA || heap[at]! > NINE) return false;
  return true;
}
