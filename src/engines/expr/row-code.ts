// Runs the user's code on rows.
import { bytes } from "../../core/kernel/index.js";
import type { Row, Table } from "../../core/table/index.js";
import { outputNumberFormatter, warnIfLikeThousands } from "../../core/values/index.js";
import { cellText, setDigits } from "./cell-value.js";
import { codeFailure, evaluate, type Scope } from "./compile.js";
import { orderable } from "./missing-operands.js";
import { parseCode } from "./parse.js";
import { bindFields, type BoundCode } from "./rewrite.js";
import { rowObject } from "./row-object.js";
import { TypedField } from "./typed-field.js";

interface RowCodeSettings {
  /** The option that gave the code, for messages. `-e` if not given. */
  readonly flag?: string;
  /** `$_` is what `run` is given, instead of the row. */
  readonly ownSubject?: boolean;
  /** The code may be run for its effects alone, so statements need no `return`. */
  readonly forEffect?: boolean;
  readonly scope?: Scope;
}

function textTest(code: RowCode, index: number, text: string): () => boolean {
  const wanted = Buffer.from(text);
  const { length } = wanted;
  return () => {
    const start = code.row.start(index);
    if (code.row.end(index) - start !== length) return false;
    for (let at = 0; at < length; at++) if (bytes[start + at] !== wanted[at]) return false;
    return true;
  };
}

/** The user's code, bound to a table's fields. Assignments to fields change the row that it runs on. */
export class RowCode {
  row!: Row;
  /** The `data_rownum` of the last run. A caller that does not run once for each row sets it to one less than the next. */
  rowNumber = 0;
  /** With `ownSubject`: the value of `$_`, and whether the last run assigned it. */
  subject: unknown;
  subjectAssigned = false;
  private sawMissing = false;
  private readonly measure = { length: 0 };
  private readonly flag: string;
  private readonly fields: TypedField[] = [];
  private readonly spellers: ((plain: string) => string)[] = [];
  /** Values assigned in this run, which later mentions get back as they were given. */
  private readonly assigned = new Map<number, unknown>();
  private readonly compiled: (rownum: number, dataRownum: number) => unknown;
  private readonly headerRows: number;

  constructor(
    private readonly source: string,
    private readonly table: Table,
    settings: RowCodeSettings = {},
  ) {
    this.flag = settings.flag ?? "-e";
    this.headerRows = table.hasHeader ? 1 : 0;
    const bound = bindFields(parseCode(source, this.flag, !settings.forEffect), table.header, !settings.ownSubject);
    const tests = Object.fromEntries(
      bound.tests.map(({ index, text }, number) => [`__is${number}`, textTest(this, index, text)]),
    );
    for (const index of bound.typed) this.field(index);
    this.compiled = evaluate(wrapped(bound, settings.ownSubject ?? false), {
      ...settings.scope,
      ...tests,
      __code: this,
      __orderable: orderable,
    });
  }

  run(row: Row, subject?: unknown): unknown {
    this.row = row;
    this.subject = subject;
    this.sawMissing = this.subjectAssigned = false;
    if (this.assigned.size > 0) this.assigned.clear();
    try {
      return this.compiled(++this.rowNumber + this.headerRows, this.rowNumber);
    } catch (thrown) {
      throw codeFailure(thrown, this.source, this.flag, this.table.header);
    }
  }

  /** Whether the last run assigned to this field. */
  hasAssigned(index: number): boolean {
    return this.assigned.has(index);
  }

  /** A value from the last run as a cell's text. `index` is the input field that it replaces, if any. */
  text(value: unknown, index?: number): string {
    const text = cellText(value, this.sawMissing);
    if (typeof value !== "number") return text;
    if (!this.table.inPlace) {
      warnIfLikeThousands(this.table, text);
      return text;
    }
    return (this.spellers[(index ?? -1) + 1] ??= outputNumberFormatter(this.table, index))(text);
  }

  /** Sets a new cell to a value from the last run. */
  put(row: Row, index: number, value: unknown): void {
    // Such a number has one spelling everywhere, and needs no string.
    if (typeof value === "number" && (value | 0) === value && value >= 0 && !this.table.inPlace)
      setDigits(row, index, value);
    else row.set(index, this.text(value));
  }

  // The compiled code calls the rest.

  typed(index: number): unknown {
    if (this.assigned.size > 0 && this.assigned.has(index)) return this.assigned.get(index);
    const value = this.field(index).read(this.row);
    if (value !== value) this.sawMissing = true;
    return value;
  }

  /** Like `typed`, but a missing cell is NaN even if the first rows showed no number. */
  operand(index: number): unknown {
    const value = this.typed(index);
    if (typeof value !== "string" || !this.field(index).lacksValue(value)) return value;
    this.sawMissing = true;
    return NaN;
  }

  /** Something with the `length` of `typed(index)`, which spares most cells their decoding. */
  measured(index: number): unknown {
    this.measure.length = this.assigned.size > 0 ? -1 : this.field(index).plainLength(this.row);
    return this.measure.length < 0 ? this.typed(index) : this.measure;
  }

  assign(index: number, value: unknown): string {
    const text = this.text(value, index);
    this.assigned.set(index, value);
    this.row.set(index, text);
    return text;
  }

  wholeRow(): string[] {
    return rowObject(this.table.header, this.row.texts(), (index, value) => this.assign(index, value));
  }

  /** `$` with a name that is computed. */
  anyField(): object {
    const indexOf = (key: string | symbol): number => this.table.header.indexOf(String(key));
    return new Proxy(
      {},
      { get: (_, key) => this.typed(indexOf(key)), set: (_, key, value) => (this.assign(indexOf(key), value), true) },
    );
  }

  private field(index: number): TypedField {
    return (this.fields[index] ??= new TypedField(this.table, index));
  }
}

function wrapped({ body, typed, texts }: BoundCode, ownSubject: boolean): string {
  const accessor = (name: string, read: string, write: string): string =>
    `get ${name}() { return ${read}; } set ${name}(value) { ${write}; }`;
  const members = [
    ...[...typed].map((index) => accessor(`v${index}`, `__code.typed(${index})`, `__code.assign(${index}, value)`)),
    ...[...typed].map((index) => `get m${index}() { return __code.measured(${index}); }`),
    ...[...typed].map((index) => `get n${index}() { return __code.operand(${index}); }`),
    ...[...texts].map((index) => accessor(`t${index}`, `__code.row.text(${index})`, `__code.assign(${index}, value)`)),
    ownSubject
      ? accessor("subject", "__code.subject", "__code.subject = value; __code.subjectAssigned = true")
      : accessor("subject", "__code.wholeRow()", 'throw new TypeError("$_ is the row; assign to one of its cells")'),
    "get fields() { return __code.anyField(); }",
  ];
  return `const __row = new (class { ${members.join("\n")} })();\nreturn function (rownum, data_rownum) {{\n${body}\n}};`;
}
