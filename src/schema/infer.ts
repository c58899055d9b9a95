// Finds a schema that a table passes.
import { JsonForm, kernel } from "../kernel/index.js";
import type { Row, Table } from "../table/index.js";
import { isoParser } from "./date-types.js";

type TypeName = "integer" | "number" | "boolean" | "date" | "datetime" | "string";

const parseDay = isoParser("date");
const parseMoment = isoParser("datetime");

/** As in typed output, so that 007 and a 19-digit ID are strings. */
function typeOfCell(row: Row, index: number): TypeName {
  const form = kernel.jsonForm(row.start(index), row.end(index));
  if (form === JsonForm.boolean) return "boolean";
  const cell = row.text(index);
  if (form === JsonForm.number) return /[.eE]/.test(cell) ? "number" : "integer";
  return parseDay(cell) ? "date" : parseMoment(cell) ? "datetime" : "string";
}

function widened(known: TypeName | undefined, type: TypeName): TypeName {
  if (known === undefined || known === type) return type;
  return [known, type].every((name) => name === "integer" || name === "number") ? "number" : "string";
}

export class SchemaInference {
  private readonly columns: { readonly name: string; type?: TypeName; hasGap: boolean }[];

  constructor(table: Table) {
    this.columns = table.header.names.map((name) => ({ name, hasGap: false }));
  }

  add(row: Row): void {
    for (let index = 0; index < this.columns.length; index++) {
      const column = this.columns[index]!;
      if (row.isEmpty(index)) column.hasGap = true;
      else if (column.type !== "string") column.type = widened(column.type, typeOfCell(row, index));
    }
  }

  get descriptor(): object {
    const fields = this.columns.map(({ name, type = "string", hasGap }) =>
      hasGap ? { name, type } : { name, type, constraints: { required: true } },
    );
    return { fields };
  }
}
