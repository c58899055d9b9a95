import type { Place, Table } from "../table/index.js";
import type { Binding, BuiltInName, DocumentScope, TemplateRow, TemplateSettings } from "../templates/template.js";
import { Cell, CellList, exempt, type Field } from "./values.js";

function rawConstant(value: unknown): unknown {
  if (typeof value === "string") return exempt(value);
  if (Array.isArray(value)) return value.map(rawConstant);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, rawConstant(item)]));
}

/** Gives the value of a bound name in a document. */
export class DocumentValues {
  private readonly fields = new Map<Table, Field[]>();
  /** Lists that are asked for many times: `_table`, the `--data` tables, and `rows` in a repeat block. */
  private readonly tables = new WeakMap<readonly TemplateRow[], CellList[]>();

  constructor(private readonly settings: TemplateSettings) {}

  of(binding: Binding, scope: DocumentScope): unknown {
    switch (binding.kind) {
      case "field":
        return this.cell(binding.index, scope);
      case "constant":
        return binding.raw ? rawConstant(binding.value) : binding.value;
      case "data":
        return this.table(binding.table.source, binding.table.rows);
      case "built-in":
        return this.builtIn(binding.name, scope);
    }
  }

  private builtIn(name: BuiltInName, scope: DocumentScope): unknown {
    const { input, header, filename, isFileName } = this.settings;
    switch (name) {
      case "_number":
        return isFileName ? String(scope.number).padStart(String(scope.count).length, "0") : scope.number;
      case "_count":
        return scope.count;
      case "_filename":
        return filename;
      case "_fields":
        return header.names;
      case "_row":
        return scope.rows.length === 1 ? this.row(input, scope.rows[0]!) : this.sharedRow(scope);
      case "rows":
        return scope.document ? this.table(input, scope.document.rows) : scope.rows.map((row) => this.row(input, row));
      case "_table":
        return this.table(input, scope.table);
    }
  }

  private fieldsOf(table: Table): Field[] {
    if (!this.fields.has(table)) {
      const { input, rawFields } = this.settings;
      const fieldAt = (index: number): Field => ({ table, index, raw: table === input && rawFields.has(index) });
      this.fields.set(table, table.header.indexes().map(fieldAt));
    }
    return this.fields.get(table)!;
  }

  private cell(index: number, scope: DocumentScope): Cell {
    const text = scope.field(index);
    const place = (): Place => scope.rows.find((row) => row.cells[index] === text) ?? scope.place;
    return new Cell(text, this.fieldsOf(this.settings.input)[index]!, place);
  }

  private row(table: Table, row: TemplateRow): CellList {
    const cells = Object.assign(new CellList(), { table });
    const place = (): Place => row;
    for (const field of this.fieldsOf(table)) cells.push(new Cell(row.cells[field.index] ?? "", field, place));
    return cells;
  }

  /** A group's bare fields. Each is read only when asked for, since those that differ are an error. */
  private sharedRow(scope: DocumentScope): CellList {
    const cells = Object.assign(new CellList(), { table: this.settings.input });
    for (const index of this.settings.header.indexes()) {
      Object.defineProperty(cells, index, { enumerable: true, get: () => this.cell(index, scope) });
    }
    return cells;
  }

  private table(source: Table, rows: readonly TemplateRow[]): CellList[] {
    if (!this.tables.has(rows))
      this.tables.set(
        rows,
        rows.map((row) => this.row(source, row)),
      );
    return this.tables.get(rows)!;
  }
}
