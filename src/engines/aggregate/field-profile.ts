// Finds a whole field's final reading, and computes the statistics that apply to it.
import { quoted } from "../../core/diagnostics/index.js";
import { KeyIndex, RowStore } from "../../core/spill/index.js";
import { KeyList } from "../../core/spill/key-list.js";
import { Projection, RowMaker, Workspace } from "../../core/table/index.js";
import type { Batch, ColumnType, Reading, Row, Table, ValueKind } from "../../core/table/index.js";
import {
  Classifier,
  NumberColumn,
  TentativeColumn,
  isOrderedKind,
  missingTest,
  strayCell,
} from "../../core/values/index.js";
import { CellKind, currencyKey, valueColumn } from "../../core/values/index.js";
import type { ColumnTotal, DateColumn, NumberVector, ValueColumn } from "../../core/values/index.js";
import { FieldState, type FieldPart, type Result } from "./field-state.js";
import { allGroups } from "./group-arrays.js";
import { hasMissingTexts, isTextReading, mayBecomeText } from "./missing-texts.js";
import { requiredInputOf } from "./specs.js";

/** For fewer rows, as in a very wide table, a vector costs more than it saves. */
const MIN_VECTOR = 16;
const MAX_DAYS = 40_000;

interface Description {
  readonly type: ColumnType;
  /** Empty where a function does not apply. */
  readonly results: readonly string[];
  readonly total: ColumnTotal | undefined;
}

export interface ProfilePart {
  readonly counts: readonly number[];
  readonly state: FieldPart;
}

function isEmptyIn(batch: Batch, index: number): boolean {
  for (let at = 0; at < batch.length; at++) if (!batch.at(at).isEmpty(index)) return false;
  return true;
}

export class FieldProfile {
  readonly name: string;
  private readonly sampled: Reading;
  private readonly classifier: Classifier;
  private readonly state: FieldState;
  private readonly resultOf: readonly Result[];
  private readonly isMissing: (row: Row) => boolean;
  private readonly tentative: TentativeColumn;
  private readonly conclude: (conclusion: string) => void;
  /** That of all values so far. It is `text` once they differ. */
  private kind: ValueKind | undefined;
  /** The spellings in a column of dates so far, and by their numbers, whether each was a date. */
  private days: { readonly spellings: KeyIndex; readonly list: KeyList; readonly isDate: boolean[] } | undefined;
  private currency: string | undefined;
  private hasSeveralCurrencies = false;
  /** The cells from the first one that needs the final reading. */
  private held: { readonly cells: RowStore; readonly cellOf: Projection } | undefined;

  constructor(
    private readonly table: Table,
    private readonly workspace: Workspace,
    private readonly index: number,
    private readonly functions: readonly string[],
  ) {
    const sampled = (this.sampled = table.header.reading(index));
    this.name = table.header.names[index]!;
    this.kind = isTextReading(sampled) ? "text" : sampled.kind;
    this.conclude = table.notes.decider();
    this.classifier = new Classifier(table, index);
    this.tentative = new TentativeColumn(table, index, sampled);
    this.isMissing = missingTest(sampled, index);
    this.state = new FieldState(workspace, index, this.name, mayBecomeText(sampled));
    this.resultOf = functions.map((name) => this.state.want(name));
  }

  /** `groups` has a 0 for each row. */
  addBatch(groups: Int32Array, batch: Batch): void {
    const { sampled, state } = this;
    const isUsual = !this.held && !sampled.ofRow && batch.length >= MIN_VECTOR;
    if (isUsual && this.kind === "text") return this.addTexts(groups, batch);
    if (isUsual && isEmptyIn(batch, this.index)) return state.addMissing(0, batch.length);
    if (isUsual && !state.needsCells && this.kind === sampled.kind) {
      if (this.kind === "number" && this.addNumbers(groups, batch)) return;
      if (this.kind === "date" && sampled.type !== "datetime" && this.addDays(batch)) return;
      if (this.kind === "date" && this.addDates(groups, batch)) return;
    }
    for (const row of state.ahead(batch)) this.add(row);
  }

  add(row: Row): void {
    const { tentative } = this;
    // No later cell can turn a column of words into one of values.
    const kind = this.sampled.kind === "text" ? "text" : this.classifier.see(row);
    if (kind !== "missing" && kind !== this.kind) this.becomes(this.kind ? "text" : kind);
    if (this.held) return this.hold(row);
    if (kind === "missing" || !isOrderedKind(this.kind)) return this.addCell(row, undefined);
    if (tentative.parse(row) === "value") this.addValue(row, tentative.column);
    else this.hold(row);
  }

  /** Undefined if what the cells mean depends on the rows before them. */
  take(): ProfilePart | undefined {
    const [counts, state] = [this.classifier.take(), this.state.take(allGroups(1))];
    const isPlain = !this.held && !this.hasSeveralCurrencies && this.kind === this.sampled.kind;
    return isPlain && counts ? { counts, state } : undefined;
  }

  merge({ counts, state }: ProfilePart): void {
    this.classifier.merge(counts);
    this.state.merge(state, [0]);
  }

  /** Call it once, after the last row. */
  finish(): Description {
    const { table, index, sampled, state } = this;
    const reading = sampled.kind === "text" ? sampled : this.classifier.reading();
    const type = reading.type ?? "string";
    const isOrdered = type !== "string" && this.kind !== "text" && isOrderedKind(reading.kind);
    const column = this.held && isOrdered ? valueColumn(table, index, reading) : this.tentative.column;
    const numbers = isOrdered && column instanceof NumberColumn ? column : undefined;
    if (numbers) numbers.warnsOfCurrencies = false;
    state.isText = isTextReading(reading);
    this.addHeld(isOrdered ? column : undefined);
    this.noteWhyString(reading);
    const isMixed = numbers !== undefined && this.hasSeveralCurrencies;
    if (isMixed) {
      const message = `field ${quoted(this.name)} has amounts in several currencies, so its statistics are left empty`;
      table.notes.warn(message, { file: table.name });
    }
    const applies = { text: true, order: isOrdered && !isMixed, number: numbers !== undefined && !isMixed };
    return {
      type,
      results: this.functions.map((name, at) => (applies[requiredInputOf(name)] ? this.resultOf[at]!(0) : "")),
      total: applies.number ? state.total(numbers!, 1) : undefined,
    };
  }

  private becomes(kind: ValueKind): void {
    if (kind !== this.kind) this.conclude((this.kind = kind));
  }

  private addTexts(groups: Int32Array, batch: Batch): void {
    if (this.sampled.kind !== "text") for (const row of batch) this.classifier.see(row);
    this.state.addTexts(groups, batch, hasMissingTexts(this.sampled) ? this.isMissing : undefined);
  }

  /** False if some cell needs a closer look, which may change how the later ones are read. */
  private addNumbers(groups: Int32Array, batch: Batch): boolean {
    const { state } = this;
    const vector = (this.tentative.column as NumberColumn).vector(batch);
    if (vector.odd > 0 || this.hasSeveralCurrencies) return false;
    if (!this.classifier.seeVector(batch, vector)) this.becomes("text");
    state.addVector(groups, vector, batch);
    this.addMissingTexts(batch, vector);
    return true;
  }

  /** Days repeat, and a repeat adds nothing but its count. False if there are too many different ones to list. */
  private addDays(batch: Batch): boolean {
    const { workspace, classifier } = this;
    const { spellings, list, isDate } = (this.days ??= {
      spellings: new KeyIndex(workspace),
      list: new KeyList(workspace, [this.index], 256),
      isDate: [],
    });
    if (spellings.size >= MAX_DAYS) return false;
    let repeats = 0;
    for (let from = 0; from < batch.length; from += list.length) {
      list.ofRows(batch, from);
      for (let at = 0, numbered = -1; at < list.length; at++) {
        if (at > numbered) numbered = spellings.addList(list, at, true);
        const id = at < numbered ? list.id(at) : spellings.addBytes(list.keyStart(at), list.keyLength(at));
        if (isDate[id] && !this.held && this.kind === "date") {
          classifier.counts.date++;
          repeats++;
          continue;
        }
        const known = classifier.counts.date;
        this.add(batch.at(from + at));
        isDate[id] = classifier.counts.date > known;
      }
    }
    this.state.addRepeats(0, repeats);
    return true;
  }

  /** Like `addNumbers`. */
  private addDates(groups: Int32Array, batch: Batch): boolean {
    const { classifier } = this;
    const vector = classifier.counts.date > 0 && (this.tentative.column as DateColumn).vector(batch);
    if (!vector || vector.odd > 0) return false;
    classifier.seeDates(vector);
    this.state.addDates(groups, vector, batch);
    this.addMissingTexts(batch, vector);
    return true;
  }

  private addMissingTexts(batch: Batch, { kinds, missing }: Pick<NumberVector, "kinds" | "missing">): void {
    if (missing === 0 || !mayBecomeText(this.sampled)) return;
    for (let at = 0; at < batch.length; at++)
      if (kinds[at] === CellKind.missing && !batch.at(at).isEmpty(this.index)) this.state.addWord(0, batch.at(at));
  }

  /** Without a `column`, the cell's value is of no use. */
  private addCell(row: Row, column: ValueColumn | undefined): void {
    const { state } = this;
    if (this.isMissing(row)) {
      if (row.isEmpty(this.index) || !mayBecomeText(this.sampled)) state.addMissing(0);
      else state.addMissingText(0, row);
    } else if (!column) {
      state.addText(0, row);
    } else {
      const kind = column.parse(row);
      if (kind === "text" || kind === "unclear") throw column.error(row);
      this.addValue(row, column);
    }
  }

  private addValue(row: Row, column: ValueColumn): void {
    const { state } = this;
    if (!(column instanceof NumberColumn)) return state.addDate(0, row, column.value!);
    if (column.currency !== undefined && column.currency !== (this.currency ??= column.currency))
      this.hasSeveralCurrencies ||= currencyKey(column.currency) !== currencyKey(this.currency);
    if (this.hasSeveralCurrencies) state.addText(0, row);
    else state.addNumber(0, row, column);
  }

  private hold(row: Row): void {
    const { workspace, index } = this;
    if (!this.held) this.conclude("held");
    const { cells, cellOf } = (this.held ??= {
      cells: new RowStore(workspace),
      cellOf: new Projection(workspace, [index]),
    });
    cells.add(cellOf.of(row));
  }

  private addHeld(column: ValueColumn | undefined): void {
    if (!this.held) return;
    const scope = this.workspace.own(new Workspace(0));
    const row = new RowMaker(scope, this.table.header.width).make([]);
    for (const cell of this.held.cells) {
      row.backing.file = cell.file;
      row.setPlace(cell.line, cell.origin);
      row.point(this.index, cell.start(0), cell.end(0));
      this.addCell(row, column);
    }
    this.held.cells.dispose();
    scope.dispose();
  }

  /** Says why a column that nearly holds numbers or dates is one of strings. */
  private noteWhyString(reading: Reading): void {
    const { ambiguity } = reading;
    const { notes } = this.table;
    const taken = `field ${quoted(this.name)} is taken as text`;
    if (ambiguity) return notes.note(`${taken}, since ${ambiguity.message}`, ambiguity);
    const stray = strayCell(this.classifier, reading);
    const remedy = "give that text to --missing if it stands for no value";
    if (stray) notes.note(`${taken}: ${stray.reason}; ${remedy}`, stray.place);
  }
}
