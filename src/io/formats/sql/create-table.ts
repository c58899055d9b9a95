// A script that creates the table and fills it. The types must hold every cell, so the rows wait until the end.
import { CsvuError, quoted } from "../../../core/diagnostics/index.js";
import type { Field, Row } from "../../../core/table/index.js";
import { Decimal } from "../../../core/values/index.js";
import type { OutputColumn } from "../../output/typing/column.js";
import { HeldTable, outputCell } from "../../output/typing/meaning.js";
import type { TableWriter, WriteSetup } from "../contract.js";
import { Extent } from "./extent.js";
import type { Script } from "./script.js";

class Column {
  private readonly extent: Extent | undefined;
  private longestBytes = 0;
  /** Undefined for text. */
  private type: string | undefined;

  constructor(
    private readonly setup: WriteSetup,
    private readonly script: Script,
    private readonly output: OutputColumn,
    private readonly index: number,
  ) {
    this.extent = Extent.of(output.type);
  }

  measure(row: Row): void {
    const { index, extent } = this;
    const value = outputCell(row, index, this.output, this.setup);
    if (value === null) return;
    this.longestBytes = Math.max(this.longestBytes, row.end(index) - row.start(index));
    if (extent) extent.add(value);
    else this.script.checkNul(value, row);
  }

  /** Chooses the type, after the last row was measured, and returns the column's definition. */
  settle(name: string): string {
    const { extent, setup, output } = this;
    const { dialect, columns } = this.script;
    // `measure` has counted each cell once.
    if (output.numbers) output.numbers.warnsOfCurrencies = false;
    this.type = extent?.isRegular ? dialect.type(extent) : undefined;
    if (extent && !this.type) {
      const hint = setup.options.sqlDialect ? "" : "; one may, with --sql-dialect";
      const message = `field ${quoted(name)} stays text, as no type of ${dialect.title} holds all its values exactly`;
      setup.notes.note(message + hint, { file: setup.inputName });
    }
    return `${columns[this.index]} ${this.type ?? dialect.textType(this.longestBytes)}`;
  }

  literal(row: Row): string {
    const { index, output, type } = this;
    const value = outputCell(row, index, output, this.setup);
    if (value === null) return "NULL";
    if (!type) return this.script.string(output.type === "string" ? value : row.text(index), row);
    const { kind } = this.extent!;
    if (kind === "boolean") return value.toUpperCase();
    if (kind !== "number") return `'${value}'`;
    // A number with an exponent is read as a double, whatever its column, and one without as a decimal.
    if (type === "REAL" || type.startsWith("DOUBLE")) return value.length > 20 ? Number(value).toExponential() : value;
    return /e/i.test(value) ? Decimal.of(value).toFixed() : value;
  }
}

export function creatingTable(setup: WriteSetup, script: Script, fields: readonly Field[]): TableWriter {
  const { buffer } = setup;
  const { dialect } = script;
  if (fields.length > dialect.maxColumns)
    throw new CsvuError(
      `the table has ${fields.length} fields, and the limit of ${dialect.title} is ${dialect.maxColumns}`,
      { file: setup.inputName, hint: "choose fields with csvu select, or turn them into rows with csvu melt" },
    );
  const held = new HeldTable(setup, fields);
  return {
    row: (row) => held.add(row),
    async end() {
      const columns = held.columns().map((output, index) => new Column(setup, script, output, index));
      for (const row of held.rows) for (const column of columns) column.measure(row);
      const definitions = columns.map((column, index) => column.settle(fields[index]!.name));
      buffer.text(dialect.preamble + dialect.begin(script.table, definitions));
      for (const row of held.rows) {
        const literals = columns.map((column) => column.literal(row));
        script.insert(literals, row);
        if (buffer.full) await buffer.flush();
      }
      buffer.text("COMMIT;\n");
      held.dispose();
    },
  };
}
