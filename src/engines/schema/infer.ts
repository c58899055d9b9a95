// Finds a schema that a table passes.
import { JsonForm, kernel } from "../../core/kernel/index.js";
import type { ColumnType, DeclaredType, Row, Table } from "../../core/table/index.js";
import { DECLARED_AS } from "../../core/values/index.js";
import { isoParser } from "./date-types.js";
import { Descriptor } from "./descriptor.js";
import { typeOf } from "./types.js";

interface Column {
  readonly name: string;
  readonly typeOfCell: (row: Row, index: number) => ColumnType;
  type?: ColumnType;
  hasGap: boolean;
}

const parseDay = isoParser("date");
const parseMoment = isoParser("datetime");

/** As in typed output, so that 007 and a 19-digit ID are strings. */
function typeOfCell(row: Row, index: number): ColumnType {
  const form = kernel.jsonForm(row.start(index), row.end(index));
  if (form === JsonForm.boolean) return "boolean";
  const cell = row.text(index);
  if (form === JsonForm.number) return /[.eE]/.test(cell) ? "number" : "integer";
  return parseDay(cell) ? "date" : parseMoment(cell) ? "datetime" : "string";
}

function widened(known: ColumnType | undefined, type: ColumnType): ColumnType {
  if (known === undefined || known === type) return type;
  return [known, type].every((name) => name === "integer" || name === "number") ? "number" : "string";
}

/** A declared type stands, unless a cell is spelled in a way that the standard does not allow. */
function declaredColumn(name: string, declared: DeclaredType): Column {
  const type = DECLARED_AS[declared];
  const standard = typeOf(new Descriptor({ type }, name, undefined));
  return { name, type, hasGap: false, typeOfCell: (row, index) => (standard.read(row.text(index)) ? type : "string") };
}

export class SchemaInference {
  private readonly columns: Column[];

  constructor(table: Table) {
    this.columns = table.header.names.map((name, index) => {
      const declared = table.declaredTypes?.[index];
      return declared ? declaredColumn(name, declared) : { name, typeOfCell, hasGap: false };
    });
  }

  add(row: Row): void {
    for (let index = 0; index < this.columns.length; index++) {
      const column = this.columns[index]!;
      if (row.isEmpty(index)) column.hasGap = true;
      else if (column.type !== "string") column.type = widened(column.type, column.typeOfCell(row, index));
    }
  }

  get descriptor(): object {
    const fields = this.columns.map(({ name, type = "string", hasGap }) =>
      hasGap ? { name, type } : { name, type, constraints: { required: true } },
    );
    return { fields };
  }
}
