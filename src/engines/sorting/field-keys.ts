// Parts of a sort key that come from one field.
import { quoted } from "../../core/diagnostics/index.js";
import type { CustomOrder, KeyBytes } from "../../core/spill/index.js";
import type { Reading, Row, Table, Workspace } from "../../core/table/index.js";
import { Classifier, TentativeColumn, isOrderedKind, readingAsValues, valueColumn } from "../../core/values/index.js";
import type { NumberColumn, ValueColumn } from "../../core/values/index.js";

export interface KeyPart {
  append(key: KeyBytes, row: Row): void;
  /** Set by a row whose key only the final reading can give. The keys are then of no use until `settle`. */
  readonly isInDoubt?: boolean;
  /** Whether a later row can change the order of the earlier ones. */
  readonly mayBecomeText?: boolean;
  /** Takes the final reading from the rows that were held. It may keep `memory` bytes for its keys. */
  settle?(rows: Iterable<Row>, workspace: Workspace, memory: number): void;
  /** The same order without keys, for a part that may have none. */
  readonly direct?: CustomOrder<unknown> | undefined;
  /** Set by `settle` if only `direct` can order the rows. */
  readonly lacksKeys?: boolean | undefined;
}

export const PRESENT = 0;
/** Never reversed, so that missing values come last either way. */
export const MISSING = 0xff;

export function textPart(index: number, reverse: boolean, ignoreCase: boolean): KeyPart {
  if (ignoreCase) return { append: (key, row) => key.text(row.text(index).toLowerCase(), reverse) };
  return { append: (key, row) => key.cell(row, index, reverse) };
}

export function numberPart(column: NumberColumn, reverse: boolean): KeyPart {
  return {
    append: (key, row) => (column.read(row) ? key.byte(PRESENT).exactNumber(column, reverse) : key.byte(MISSING)),
  };
}

function finalPart(column: ValueColumn, reverse: boolean): KeyPart {
  return {
    append(key, row) {
      const kind = column.parse(row);
      if (kind === "text" || kind === "unclear") throw column.error(row);
      if (kind === "missing") key.byte(MISSING);
      else key.byte(PRESENT).value(column, reverse);
    },
  };
}

function classify(table: Table, index: number, known: Reading, rows: Iterable<Row>): Classifier {
  const classifier = new Classifier(table, index, known);
  for (const row of rows) classifier.see(row);
  return classifier;
}

/** A few texts put 10 before 9, which the user would not expect. */
function noteStrayText(table: Table, classifier: Classifier, { kind }: Reading): void {
  const stray = Object.entries(classifier.firstCells).find(([other]) => other !== kind)?.[1];
  if (!stray || !isOrderedKind(kind)) return;
  const field = `field ${quoted(table.header.names[classifier.index]!)} is ordered as text`;
  const remedy = "give that text to --missing if it stands for no value";
  table.notes.note(`${field}, since ${quoted(stray.text)} is not a ${kind}; ${remedy}`, stray);
}

/** Orders by value. If the column turns out to be text, it uses `asText`, and without that it fails. */
class ValuePart implements KeyPart {
  isInDoubt = false;
  readonly mayBecomeText: boolean;
  private readonly tentative: TentativeColumn;
  private final: KeyPart | undefined;

  constructor(
    private readonly table: Table,
    private readonly index: number,
    private readonly sampled: Reading,
    private readonly reverse: boolean,
    private readonly asText?: KeyPart,
  ) {
    this.mayBecomeText = asText !== undefined && !sampled.isDeclared;
    this.tentative = new TentativeColumn(table, index, sampled);
  }

  get direct(): CustomOrder<unknown> | undefined {
    return this.final?.direct;
  }

  get lacksKeys(): boolean | undefined {
    return this.final?.lacksKeys;
  }

  append(key: KeyBytes, row: Row): void {
    if (this.final) return this.final.append(key, row);
    const { tentative } = this;
    const kind = tentative.parse(row);
    if (kind === "value") key.byte(PRESENT).value(tentative.column, this.reverse);
    else if (kind === "missing") key.byte(MISSING);
    else if (kind === "text" && !this.asText) throw tentative.column.error(row);
    else this.isInDoubt = true;
  }

  settle(rows: Iterable<Row>, workspace: Workspace, memory: number): void {
    const { table, index, sampled, asText } = this;
    const classifier = classify(table, index, sampled, rows);
    const reading = classifier.reading();
    this.isInDoubt = false;
    if (asText && !(reading.isUniform && isOrderedKind(reading.kind))) {
      noteStrayText(table, classifier, reading);
      this.final = asText;
      asText.settle?.(rows, workspace, memory);
    } else {
      this.final = finalPart(
        valueColumn(table, index, { ...reading, kind: sampled.kind ?? reading.kind }),
        this.reverse,
      );
    }
  }
}

/** By numbers, dates, months or times. Any other cell is an error. */
export function valuePart(table: Table, index: number, reverse: boolean): KeyPart {
  return new ValuePart(table, index, readingAsValues(table, index), reverse);
}

/** By value if the whole column holds values of one kind, and else by `asText`. */
export function typedPart(table: Table, index: number, reverse: boolean, asText: KeyPart): KeyPart {
  const sampled = table.header.reading(index);
  const { kind, isUniform } = sampled;
  if (!kind || (isUniform && isOrderedKind(kind))) return new ValuePart(table, index, sampled, reverse, asText);
  if (isOrderedKind(kind)) noteStrayText(table, classify(table, index, sampled, table.sample), sampled);
  return asText;
}
