// The statements for one table, in one dialect.
import { CsvuError, quoted, type Place } from "../../../core/diagnostics/index.js";
import type { Row } from "../../../core/table/index.js";
import type { WriteSetup } from "../contract.js";
import { enclosed, type Dialect } from "./dialects.js";
import { columnNames, tableName } from "./names.js";

export class Script {
  /** Quoted, as the columns are. */
  readonly table: string;
  readonly columns: readonly string[];
  private readonly opening: string;

  constructor(
    private readonly setup: WriteSetup,
    readonly dialect: Dialect,
    table: string,
    names: readonly string[],
  ) {
    this.table = this.identifier("table", table, tableName(table, dialect.names));
    this.columns = columnNames(names, dialect.names).map((name, index) =>
      this.identifier("field", names[index]!, name),
    );
    this.opening = `INSERT INTO ${this.table} (${this.columns.join(", ")}) VALUES (`;
  }

  /** Many clients end the text at a NUL, which would leave the quote open for the next line to close. */
  checkNul(text: string, place?: Place): void {
    if (this.dialect.holdsNul || !text.includes("\0")) return;
    throw new CsvuError(`${this.dialect.title} cannot hold the NUL character in ${quoted(text)}`, {
      file: place?.file,
      line: place?.line || undefined,
      hint: "replace it first, or write another format such as jsonl",
    });
  }

  string(text: string, row: Row): string {
    this.checkNul(text, row);
    return this.dialect.string(text);
  }

  insert(literals: readonly string[], row: Row): void {
    const { buffer, notes } = this.setup;
    const { title, maxStatement } = this.dialect;
    const before = buffer.length;
    buffer.text(`${this.opening}${literals.join(", ")});\n`);
    if (!maxStatement || buffer.length - before < maxStatement.bytes) return;
    notes.warn(
      `this row's statement has ${buffer.length - before} bytes; raise ${maxStatement.setting} above that in ${title} and its client`,
      { file: row.file, line: row.line || undefined },
      "long statement",
    );
  }

  private identifier(what: "table" | "field", wanted: string, name: string): string {
    const { setup, dialect } = this;
    this.checkNul(name);
    if (name !== wanted && wanted !== "" && setup.options.sqlDialect !== undefined) {
      const message = `the ${what} ${quoted(wanted)} is named ${quoted(name)}, as ${dialect.title} would not take its name`;
      setup.notes.note(message, { file: setup.inputName });
    }
    return enclosed(name, dialect.names.quote);
  }
}
