// Chooses the reader for a column whose values are ordered: numbers, or else dates, months or times.
import { Notes } from "../diagnostics/index.js";
import type { Reading, Row, Table, ValueKind } from "../table/index.js";
import { Classifier, finalReading } from "./classifier.js";
import type { ColumnOwner } from "./column.js";
import { DateColumn } from "./date-column.js";
import { NumberColumn } from "./number-column.js";

export type ValueColumn = NumberColumn | DateColumn;

export function isDateKind(kind: ValueKind | undefined): boolean {
  return kind === "date" || kind === "month" || kind === "time";
}

export function isOrderedKind(kind: ValueKind | undefined): boolean {
  return kind === "number" || isDateKind(kind);
}

/** A column of any other kind is read as numbers, so that its cells are reported as not being such. */
export function valueColumn(table: ColumnOwner, index: number, reading: Reading): ValueColumn {
  return new (isDateKind(reading.kind) ? DateColumn : NumberColumn)(table, index, reading);
}

/** The sampled reading, for a consumer that was asked for values, which JSON for one can only give as strings. */
export function readingAsValues(table: Table, index: number): Reading {
  const reading = table.header.reading(index);
  if (!reading.isDeclared || reading.kind !== "text") return reading;
  return finalReading(table, index, table.sample, { ...reading, type: undefined, kind: undefined, isDeclared: false });
}

/** Gives the sampled reading. If the sample has no value, the first row that has one decides the kind. */
export function readingFinder(
  table: ColumnOwner,
  index: number,
  sampled = table.header.reading(index),
): (row: Row) => Reading {
  const conclude = table.notes.decider();
  const classifier = new Classifier(table, index, sampled);
  let reading = sampled;
  return (row) => {
    if (reading.kind) return reading;
    const kind = classifier.see(row);
    if (kind === "missing") return reading;
    conclude(kind);
    return (reading = { ...sampled, kind });
  };
}

/** Shows the user nothing, and only remembers that a reader had something to say or to decide. */
class MutedNotes extends Notes {
  hasNoted = false;
  hasConcluded = false;

  constructor(private readonly real: Notes) {
    super();
  }

  override note(): void {
    this.hasNoted = true;
  }

  override warn(): void {
    this.hasNoted = true;
  }

  override decider(): (conclusion: string) => void {
    const conclude = this.real.decider();
    return (conclusion) => {
      this.hasConcluded = true;
      conclude(conclusion);
    };
  }
}

/** Reads by the sampled reading for as long as the final one must agree, so that a consumer need not hold its rows. */
export class TentativeColumn {
  readonly column: ValueColumn;
  private readonly notes: MutedNotes;

  constructor(
    { name, header, notes }: ColumnOwner,
    index: number,
    private readonly reading: Reading,
  ) {
    this.notes = new MutedNotes(notes);
    this.column = valueColumn({ name, header, notes: this.notes }, index, reading);
  }

  /** From the first cell that is `text` or `open`, only the final reading can tell what the cells mean. */
  parse(row: Row): "value" | "missing" | "text" | "open" {
    const { column, notes, reading } = this;
    const kind = column.parse(row);
    if (kind === "missing") return kind;
    if (!reading.kind || kind === "unclear" || notes.hasNoted) return "open";
    if (kind === "text") return kind;
    const isSure = column instanceof NumberColumn ? column.decimalMark === reading.decimalMark : !notes.hasConcluded;
    return isSure ? "value" : "open";
  }
}
