// Writes what each cell means. That depends on the final reading, so the rows are held until the end.
import { CsvuError } from "../../../core/diagnostics/index.js";
import { bytes } from "../../../core/kernel/index.js";
import { RowStore } from "../../../core/spill/index.js";
import {
  Batch,
  Projection,
  declaredField,
  type Cell,
  type Field,
  type Header,
  type Reading,
  type Row,
} from "../../../core/table/index.js";
import { DateColumn, NumberColumn, fixedText, isoDate, readNumber, setIsoDate } from "../../../core/values/index.js";
import { Shape, isMissingCell, missingTest, type ColumnOwner, type Sample } from "../../../core/values/index.js";
import type { StartTable } from "../../formats/contract.js";
import type { OutBuffer } from "../out-buffer.js";
import { TEXT, isNullCell, isStoredText, outputSample } from "./column.js";
import type { OutputColumn, TypingSetup } from "./column.js";
import { spelledColumn } from "./spelling.js";
import { EQUALS, Survey, isIsoDay } from "./survey.js";

/** A number that is longer without its exponent keeps it. */
const MAX_PLAIN = 40;
/** `="007"` is how CSV keeps a spreadsheet from reading a code as a number. */
const GUARDED_CODE = /^="(\+?\d+)"$/;

/** The number that `column` has just read from the row. */
export function plainNumber(column: NumberColumn, row: Row): string {
  if (!column.long) return fixedText(column.units, column.scale);
  const plain = column.long.toFixed();
  const isUnwieldy = plain.length > MAX_PLAIN || column.long.scale === 0;
  if (!isUnwieldy || !/\de/i.test(row.text(column.index))) return plain;
  const readings = readNumber(row.text(column.index))!;
  return readings[column.decimalMark ?? "."] ?? plain;
}

function valueReader(table: ColumnOwner, index: number, reading: Reading): Omit<OutputColumn, "type"> {
  if (reading.kind === "boolean")
    return {
      value: (row) => (isMissingCell(row, index, reading.missing) ? null : row.text(index).trim().toLowerCase()),
    };
  if (reading.kind === "number") {
    const numbers = new NumberColumn(table, index, reading);
    return { numbers, value: (row) => (numbers.read(row) ? plainNumber(numbers, row) : null) };
  }
  const dates = new DateColumn(table, index, reading);
  return {
    dates,
    plainShapes: reading.missing ? 0 : Shape.isoDay,
    isPlain: (row) => isIsoDay(row, index) && !isMissingCell(row, index, reading.missing),
    value(row) {
      const date = dates.date(row);
      return date ? isoDate(date) : null;
    },
  };
}

/** Finds the type of each column of the output, which is known once the last row has come. */
export class TableTypes {
  /** They start from the sampled readings, so they wait for the sample. */
  surveys: Survey[] | undefined;
  private readonly sample: Sample;
  private readonly table: ColumnOwner;

  /** In a format that `hasTypes`, what the input stored as text stays text. */
  constructor(
    private readonly setup: TypingSetup,
    fields: readonly Field[],
    private readonly hasTypes = true,
  ) {
    this.sample = outputSample(setup, fields);
    this.table = { name: setup.inputName ?? "", header: this.sample.header, notes: setup.notes };
  }

  /** Has the sampled readings. */
  get header(): Header {
    return this.table.header;
  }

  see(row: Row): void {
    if (this.surveys) {
      for (const survey of this.surveys) survey.see(row);
    } else {
      this.sample.add(row);
      if (this.sample.isFull) this.surveys = this.surveySample();
    }
  }

  seeAll(batch: Batch): void {
    let from = 0;
    while (!this.surveys && from < batch.length) this.see(batch.at(from++));
    const rest = batch.slice(from);
    for (const survey of this.surveys ?? []) survey.seeAll(rest);
  }

  /** `rows` gives again all that were seen. */
  columnsOf(rows: Iterable<Row>): OutputColumn[] {
    const surveys = (this.surveys ??= this.surveySample());
    const again = surveys.flatMap(({ isIncomplete, index }) =>
      isIncomplete ? new Survey(this.table, index, false) : [],
    );
    for (const row of again.length > 0 ? rows : []) for (const survey of again) survey.see(row);
    return surveys
      .map((survey) => (survey.isIncomplete ? again.shift()! : survey))
      .map((survey) => (this.setup.options.noTyped ? this.spelled(survey, rows) : this.meant(survey)));
  }

  dispose(): void {
    this.sample.dispose();
  }

  private surveySample(): Survey[] {
    const surveys = this.header.indexes().map((index) => new Survey(this.table, index));
    for (const survey of surveys) survey.seeAll(new Batch(this.sample.rows));
    return surveys;
  }

  private spelled(survey: Survey, rows: Iterable<Row>): OutputColumn {
    const { header } = this.table;
    const { index } = survey;
    const reading = survey.classifier.reading();
    const isDays = reading.type === "date" && survey.hasOnlyIsoDays && survey.fits(reading);
    if (isDays && header.fields[index]!.storedAs !== "text") return { type: "date" };
    return spelledColumn(this.setup, header, index, rows, () => reading);
  }

  private meant(survey: Survey): OutputColumn {
    const { setup, table } = this;
    const { index } = survey;
    const reading = survey.classifier.reading();
    const { type, ambiguity, missing } = reading;
    const field = table.header.fields[index]!;
    // A format that has no dates can only store them as strings.
    const isDateString = field.storedAs === "string" && (type === "date" || type === "datetime");
    const staysText = this.hasTypes && isStoredText(field) && !isDateString && !reading.isDeclared;
    if (ambiguity && !staysText)
      throw new CsvuError(
        `${ambiguity.message}, or ${setup.options.typed ? "leave out --typed" : "--no-typed to keep the spelling"}`,
        ambiguity,
      );
    // With --null, every other cell has a value.
    if (setup.nullText !== undefined && survey.hasMissingTexts && !missing) return TEXT;
    if (survey.currencies.size > 1 && type !== "string") {
      const message = `field ${JSON.stringify(field.name)} stays text, as it has amounts in several currencies`;
      setup.notes.note(message, { file: table.name });
    } else if (type && type !== "string" && !staysText && survey.fits(reading)) {
      return { type, ...valueReader(table, index, reading) };
    }
    const unguards = reading.isCodes && survey.hasGuards && !staysText && type === "string";
    const hasWords = reading.kind === "text" || !reading.isUniform;
    if (!missing && !unguards && (staysText || hasWords || type === undefined || !survey.hasMissingTexts)) return TEXT;
    const isMissing = missingTest(reading, index);
    const text = (row: Row): string => (unguards ? row.text(index).replace(GUARDED_CODE, "$1") : row.text(index));
    return {
      type: "string",
      isPlain: (row) => bytes[row.start(index)] !== EQUALS && !isMissing(row),
      value: (row) => (row.isEmpty(index) && !row.isNull(index) ? "" : isMissing(row) ? null : text(row)),
    };
  }
}

/** All rows of the output, with their types. */
export class HeldTable extends TableTypes {
  readonly rows: RowStore;

  constructor(setup: TypingSetup, fields: readonly Field[], hasTypes?: boolean) {
    super(setup, fields, hasTypes);
    this.rows = new RowStore(setup.workspace);
  }

  add(row: Row): void {
    this.rows.add(row);
    this.see(row);
  }

  addAll(batch: Batch): void {
    this.rows.addAll(batch);
    this.seeAll(batch);
  }

  columns(): OutputColumn[] {
    return this.columnsOf(this.rows);
  }

  override dispose(): void {
    this.rows.dispose();
    super.dispose();
  }
}

/** The cell that a format with nulls gets. */
export function outputCell(row: Row, index: number, { value }: OutputColumn, setup: TypingSetup): Cell {
  return isNullCell(row, index, setup) ? null : value ? value(row) : row.text(index);
}

/** Replaces the cell's spelling with its value. */
function setValue(row: Row, index: number, { value, isPlain, dates }: OutputColumn): void {
  if (!value || isPlain?.(row)) return;
  if (!dates) return row.set(index, value(row));
  const date = dates.date(row);
  if (date && !date.only) setIsoDate(row, index, date);
  else row.set(index, date ? isoDate(date) : null);
}

/** `--typed` for a format of text. Its writer gets plain cells under declared types. */
export function writingMeaning(
  start: StartTable,
  setup: TypingSetup,
  buffer: OutBuffer,
  hasTypes: boolean,
): StartTable {
  return (names, withHeader, fields) => {
    const held = new HeldTable(setup, fields, hasTypes);
    return {
      row: (row) => held.add(row),
      async end() {
        const columns = held.columns();
        const declared = columns.map(({ type }, index) => ({
          ...(type === "string" && fields[index]),
          ...declaredField(names[index]!, type),
        }));
        const writer = start(names, withHeader, declared);
        const copy = new Projection(setup.workspace, [...names.keys()]);
        for (const given of held.rows) {
          const row = copy.of(given);
          for (let index = 0; index < columns.length; index++) setValue(row, index, columns[index]!);
          writer.row(row);
          if (buffer.full) await buffer.flush();
        }
        held.dispose();
        await writer.end?.();
      },
    };
  };
}
