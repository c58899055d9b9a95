// Runs the user's code on rows.
import { Header, type Batch, type Field, type Output, type Row, type Table } from "../../core/table/index.js";
import { instantOf, outputMark } from "../../core/values/index.js";
import { findFunctions } from "./calls.js";
import { TextCandidates, hasText, leadingTest, type TextTest } from "./candidates.js";
import { withSignOf } from "../../core/values/unit-sign.js";
import { cellText } from "./cell-value.js";
import { Cell } from "./cell.js";
import { CodeDate } from "./code-date.js";
import { codeFailure, evaluate, providedNames, type Scope } from "./compile.js";
import { LooseCells } from "./loose-cells.js";
import { findMentions, type Mention } from "./mentions.js";
import { CallContext } from "./functions/index.js";
import { setNumber } from "./number-cell.js";
import { Operators } from "./operators.js";
import { parseCode } from "./parse.js";
import { Origins, needsComma, resultField, type Origin } from "./result-fields.js";
import { rewrite, type Prefilter } from "./rewrite.js";
import { rowObject } from "./row-object.js";
import { TypedField } from "./typed-field.js";

interface RowCodeSettings {
  /** The option that gave the code, for messages. `-e` if not given. */
  readonly flag?: string;
  /** `$_` is the cell of this field, instead of the row. */
  readonly subject?: number;
  /** The code may be run for its effects alone, so statements need no `return`. */
  readonly forEffect?: boolean;
  /** Only the truth of the result counts. */
  readonly isTest?: boolean;
  readonly scope?: Scope;
  /** Fields that the code adds. The rows that it runs on have an empty cell for each, after the input's. */
  readonly added?: readonly string[];
}

const PLAIN_NUMBER = /^-?\d+(?:\.\d+)?$/;

function withComma(plain: string): string {
  return plain.replace(".", ",");
}

function textTest(code: RowCode, index: number, text: string): () => boolean {
  const wanted = Buffer.from(text);
  return () => hasText(code.row, index, wanted);
}

/** The user's code, bound to a table's fields. Assignments to fields change the row that it runs on. */
export class RowCode {
  row!: Row;
  /** The `data_rownum` of the last run. A caller that does not run once for each row sets it to one less than the next. */
  rowNumber = 0;
  /** With the setting `subject`: the value of `$_`, and whether the last run assigned it. */
  subject: unknown;
  subjectAssigned = false;
  /** The one field of the input that the code mentions, if it reaches no other. */
  readonly onlyField: number | undefined;
  private hasGivenRow = false;
  private readonly subjectIndex: number | undefined;
  private readonly measure = { length: 0 };
  private readonly flag: string;
  private readonly operators: Operators;
  private readonly origins: Origins;
  private readonly hasArithmetic: boolean;
  private readonly recallsCells: boolean;
  private readonly fields: TypedField[] = [];
  /** Whether numbers get a decimal comma, for each input field and then for each item of the result. */
  private readonly commas: boolean[] = [];
  /** Values assigned in this run, which later mentions get back as they were given. */
  private readonly assigned = new Map<number, unknown>();
  /** The same for the added fields, but undefined for text, which is read from its cell as in any field. */
  private readonly addedValues: unknown[];
  /** The input with the added fields. */
  private readonly table: Table;
  private readonly inputWidth: number;
  private readonly compiled: (rownum: number, dataRownum: number) => unknown;
  private readonly headerRows: number;
  /** Lists the rows of a batch for which the code may be true. */
  private readonly candidates: ((batch: Batch) => Int32Array) | undefined;

  constructor(
    private readonly source: string,
    private readonly input: Table,
    { flag = "-e", subject, forEffect, isTest, scope, added = [] }: RowCodeSettings = {},
  ) {
    this.inputWidth = input.header.width;
    this.addedValues = added.map(() => undefined);
    const table = (this.table = added.length > 0 ? this.widened(added) : input);
    const { header, notes } = table;
    this.flag = flag;
    this.subjectIndex = subject;
    this.headerRows = table.hasHeader ? 1 : 0;
    const parsed = parseCode(source, flag, !forEffect);
    const bindings = {
      mentions: findMentions(parsed.program, { header, subject }),
      functions: findFunctions(parsed.program, { source, flag, provided: providedNames(scope), header }),
      field: (index: number) => this.field(index),
      isTest,
    };
    this.origins = new Origins(parsed.program, bindings, this.inputWidth);
    const { body, tests, prefilters, recallsCells, hasArithmetic, typeDependent } = rewrite(parsed, bindings);
    this.hasArithmetic = hasArithmetic;
    this.recallsCells = recallsCells;
    const warn = (message: string, kind: string): void =>
      notes.warn(message, { file: this.row.file, line: this.row.line }, kind);
    const readings = [...bindings.mentions.values()].flatMap(({ index }) =>
      bindings.functions.size > 0 && index >= 0 ? [header.reading(index)] : [],
    );
    this.operators = new Operators(
      (message, kind) => warn(message, `missing operand ${kind}`),
      new CallContext(readings.find(({ firstYear }) => firstYear)?.firstYear, (message) => warn(message, "century")),
    );
    this.operators.tracksCells = recallsCells || flag === "--key";
    // Threads number the readers of columns in the order in which they are made.
    for (const { index } of bindings.mentions.values()) if (index >= 0) this.field(index);
    const reached = new Set([...bindings.mentions.values()].map(({ index }) => index));
    const [first = -1, second] = [...reached].filter((index) => index < this.inputWidth);
    this.onlyField = first >= 0 && second === undefined ? first : undefined;
    const forms = [...bindings.mentions.values()].map(({ form }) => form);
    if (recallsCells && forms.includes("row")) for (let index = 0; index < header.width; index++) this.field(index);
    if (recallsCells) this.operators.looseCells = new LooseCells((index) => this.field(index));
    for (const index of typeDependent) this.field(index).refusesCodes = this.field(index).holdsNumbers;
    this.candidates = this.candidatesFor(leadingTest(parsed.program, tests), leadingTest(parsed.program, prefilters));
    this.compiled = evaluate(wrapped(body, [...bindings.mentions.values()], subject !== undefined), {
      ...scope,
      ...Object.fromEntries(tests.map(({ index, text }, number) => [`__is${number}`, textTest(this, index, text)])),
      ...Object.fromEntries(prefilters.map((filter, number) => [`__mayMatch${number}`, this.prefilter(filter)])),
      __same: (value: unknown) => value,
      __code: this,
      __op: this.operators,
    });
  }

  run(row: Row): unknown {
    this.row = row;
    if (this.subjectIndex !== undefined) {
      this.subject = row.text(this.subjectIndex);
      this.subjectAssigned = false;
    }
    this.hasGivenRow = false;
    this.operators.startRun();
    if (this.assigned.size > 0) this.assigned.clear();
    for (let at = 0; at < this.addedValues.length; at++) this.addedValues[at] = undefined;
    try {
      const result = this.compiled(++this.rowNumber + this.headerRows, this.rowNumber);
      if (result !== result) this.operators.countMissing();
      return result;
    } catch (thrown) {
      throw codeFailure(thrown, this.source, this.flag, this.table.header);
    }
  }

  /** Passes on the rows for which the code is true. */
  filter(batch: Batch, out: Pick<Output, "row">): void {
    const { candidates, rowNumber } = this;
    if (!candidates) return this.filterAll(batch, out);
    this.filterListed(batch, candidates(batch), out);
    batch.leave();
    this.rowNumber = rowNumber + batch.length;
  }

  /** Runs a check of the `subject`. A cell that its operators cannot read fails it, as that is what a check looks for. */
  passes(row: Row): boolean {
    try {
      return Boolean(this.run(row));
    } catch (error) {
      if (error === this.field(this.subjectIndex!).refusal) return false;
      throw error;
    }
  }

  /** Whether the last run assigned to this field. */
  hasAssigned(index: number): boolean {
    return this.assigned.has(index);
  }

  /** The input's fields as they are after the code's assignments, and after its result if `$_` is a cell. Added ones follow. */
  changedFields(): Field[] {
    const { header } = this.table;
    return header.fields.map((field, index) => {
      const origins = this.originsOf(index);
      const isAdded = index >= this.inputWidth;
      return origins ? resultField(field.name, header, origins, () => this.writesComma(index), isAdded) : field;
    });
  }

  /** New fields that hold the code's result, or the items of it. */
  newFields(names: readonly string[]): Field[] {
    const { header } = this.table;
    return names.map((name, position) => {
      const slot = header.width + position;
      return resultField(name, header, this.originsOf(slot)!, () => this.writesComma(slot), true);
    });
  }

  /** A value from the last run as a cell's text. `index` is the input field that it replaces, if any. */
  text(value: unknown, index = this.table.header.width): string {
    const { operators, table } = this;
    const text = cellText(value, operators.sawMissing);
    if (value !== value) operators.countMissing();
    const isNumber = typeof value === "number" || (value === operators.lastDigits && PLAIN_NUMBER.test(text));
    if (!isNumber || text === "") return text;
    const spell = this.writesComma(index) ? withComma : String;
    const keepsSign = table.inPlace && this.hasArithmetic && index < this.inputWidth;
    return keepsSign
      ? withSignOf(this.row.text(index), text, { spell, isFraction: operators.sawPercent })
      : spell(text);
  }

  /** Sets a new cell to the item of the last result that is at `position`. */
  put(row: Row, index: number, value: unknown, position: number): void {
    this.setCell(row, index, value, this.table.header.width + position);
  }

  /** A result of `--key` as plain data. With `byType`, a date or a number that is held as text gives its value. */
  key(value: unknown, byType: boolean): unknown {
    if (Array.isArray(value)) return value.map((item) => this.key(item, byType));
    const cell = byType && typeof value === "string" ? this.operators.recall(value) : undefined;
    const meaning = cell instanceof Cell && !cell.isText ? cell.field.meaning(cell.text) : value;
    if (!(meaning instanceof CodeDate)) return meaning;
    if (!byType) return meaning.toString();
    const nanoseconds = meaning.value.fraction.padEnd(9, "0").slice(0, 9);
    return BigInt(instantOf({ ...meaning.value, fraction: "" })) * 1_000_000n + BigInt(nanoseconds);
  }

  // The compiled code calls the rest.

  /** What `$name` holds. */
  typed(index: number): unknown {
    if (this.assigned.size > 0 && this.assigned.has(index)) return this.assigned.get(index);
    const kept = index < this.inputWidth ? undefined : this.addedValues[index - this.inputWidth];
    const value = kept ?? this.field(index).read(this.row);
    if (value !== value) this.operators.sawMissing = true;
    return value;
  }

  /** Like `typed`, where the value may reach an operator later. */
  taken(index: number): unknown {
    const held = this.typed(index);
    const isTypedKey = this.flag === "--key" && typeof held === "string" && this.field(index).reading.kind !== "text";
    const value = this.recallsCells || isTypedKey ? this.cell(index, held) : held;
    return value instanceof Cell ? this.operators.take(value) : value;
  }

  /** A field beside a number. Most cells are plain numbers, and need no `Cell`. */
  operand(index: number): unknown {
    const value = this.typed(index);
    return typeof value === "number" && value === value ? value : this.cell(index, value);
  }

  cell(index: number, held = this.typed(index)): unknown {
    if (this.assigned.size > 0 && this.assigned.has(index)) return this.operators.recall(held);
    if (typeof held === "object") return held;
    const field = this.field(index);
    const cell = new Cell(field, typeof held === "string" ? held : this.row.text(index), held);
    if (field.hasDates) cell.knownDate = field.dateIn(this.row);
    return cell;
  }

  textCell(index: number): Cell {
    const text = this.row.text(index);
    return new Cell(this.field(index), text, text, "exact");
  }

  subjectCell(): unknown {
    const { subject } = this;
    if (!this.subjectAssigned) return new Cell(this.field(this.subjectIndex!), subject as string, subject, "text");
    return this.operators.recall(subject);
  }

  /** Something with the `length` of `typed(index)`, which spares most cells their decoding. */
  measured(index: number): unknown {
    this.measure.length = this.assigned.size > 0 ? -1 : this.field(index).plainLength(this.row);
    return this.measure.length < 0 ? this.typed(index) : this.measure;
  }

  assign(index: number, value: unknown): void {
    if (index < this.inputWidth) {
      this.setCell(this.row, index, value, index);
      this.assigned.set(index, value);
    } else {
      this.setCell(this.row, index, value, index);
      this.addedValues[index - this.inputWidth] = typeof value === "string" ? undefined : value;
    }
  }

  wholeRow(): string[] {
    const texts = this.row.texts();
    texts.length = this.inputWidth;
    const { looseCells } = this.operators;
    if (looseCells && !this.hasGivenRow) {
      this.hasGivenRow = true;
      looseCells.addRow(texts);
      texts.forEach((text, index) => looseCells.remember(this.field(index), text));
    }
    return rowObject(this.input.header, texts, (index, value) => (this.assign(index, value), this.row.text(index)));
  }

  /** `$` with a name that is computed. */
  anyField(): object {
    const indexOf = (key: string | symbol): number => this.table.header.indexOf(String(key));
    return new Proxy(
      {},
      { get: (_, key) => this.taken(indexOf(key)), set: (_, key, value) => (this.assign(indexOf(key), value), true) },
    );
  }

  private filterAll(batch: Batch, out: Pick<Output, "row">): void {
    for (const row of batch) if (this.run(row)) out.row(row);
  }

  private filterListed(batch: Batch, positions: Int32Array, out: Pick<Output, "row">): void {
    for (let at = 0, { rowNumber } = this; at < positions.length; at++) {
      const row = batch.visit(positions[at]!);
      this.rowNumber = rowNumber + positions[at]!;
      if (this.run(row)) out.row(row);
    }
  }

  /** An added field has no sample, so its reading comes from what the code gives it. */
  private widened(added: readonly string[]): Table {
    const { input, inputWidth } = this;
    const fields = added.map((name, at): Field => {
      const index = inputWidth + at;
      const field = (): Field =>
        resultField(name, input.header, this.originsOf(index) ?? [], () => this.writesComma(index), true);
      return { name, reading: () => field().reading?.() ?? {} };
    });
    const header = new Header([...input.header.fields, ...fields], input.header.file, input.header.line);
    return Object.create(input, { header: { value: header } }) as Table;
  }

  private setCell(row: Row, index: number, value: unknown, slot: number): void {
    const isPlain = typeof value === "number" && !this.table.inPlace;
    if (
      !isPlain ||
      !setNumber(row, index, value, !Number.isInteger(value) && value === value && this.writesComma(slot))
    )
      row.set(index, this.text(value, slot));
  }

  private candidatesFor(test: TextTest | undefined, filter: Prefilter | undefined): RowCode["candidates"] {
    const texts = test && new TextCandidates(test.index, test.text);
    if (texts) return (batch) => texts.list(batch);
    // A cell that is read as a number may have another text than its bytes.
    if (filter?.form !== "text" || this.operators.tracksCells) return undefined;
    return (batch) => filter.required.listRows(batch, filter.index);
  }

  private prefilter({ index, form, required }: Prefilter): () => boolean {
    // An operator may ask where a text came from, so the code must take each one.
    if (this.operators.tracksCells) return () => true;
    const field = this.field(index);
    return () => {
      const { row } = this;
      return required.mayBeIn(row.start(index), row.end(index)) || (form === "value" && !field.isPlainText(row));
    };
  }

  private field(index: number): TypedField {
    return (this.fields[index] ??= new TypedField(this.table, index));
  }

  /** A slot is an input field or, past those, an item of the result. */
  private originsOf(slot: number): Origin[] | undefined {
    const { width } = this.table.header;
    return slot < width ? this.origins.ofField(slot, slot === this.subjectIndex) : this.origins.ofResult(slot - width);
  }

  private writesComma(slot: number): boolean {
    const { table } = this;
    const index = slot < this.inputWidth ? slot : undefined;
    return (this.commas[slot] ??= table.inPlace
      ? outputMark(this.input, index) === ","
      : needsComma(table.header, this.originsOf(slot) ?? []));
  }
}

function wrapped(body: string, mentions: readonly Mention[], ownSubject: boolean): string {
  const accessor = (name: string, read: string, write: string): string =>
    `get ${name}() { return ${read}; } set ${name}(value) { ${write}; }`;
  const indexes = [...new Set(mentions.map(({ index }) => index))].filter((index) => index >= 0);
  const members = [
    ...indexes.flatMap((index) => [
      accessor(`v${index}`, `__code.typed(${index})`, `__code.assign(${index}, value)`),
      accessor(`t${index}`, `__code.row.text(${index})`, `__code.assign(${index}, value)`),
      `get m${index}() { return __code.measured(${index}); }`,
    ]),
    ownSubject
      ? accessor("subject", "__code.subject", "__code.subject = value; __code.subjectAssigned = true")
      : accessor("subject", "__code.wholeRow()", 'throw new TypeError("$_ is the row; assign to one of its cells")'),
    "get fields() { return __code.anyField(); }",
  ];
  return `const __row = new (class { ${members.join("\n")} })();\nreturn function (rownum, data_rownum) {{\n${body}\n}};`;
}
