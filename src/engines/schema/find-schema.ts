// Where a table's schema, and the tables that it refers to, are found.
import { existsSync } from "node:fs";
import { dirname, extname, isAbsolute, join } from "node:path";
import { usageError } from "../../core/diagnostics/index.js";
import type { SchemaAccess, Table } from "../../core/table/index.js";
import { fitsDeclared } from "../../core/values/declared.js";
import { withoutCompression } from "../../support/naming/extensions.js";
import { Descriptor } from "./descriptor.js";
import { schemaOf, type Schema } from "./schema.js";
import { ANY } from "./types.js";

/** It fails exactly the cells that other commands would refuse. */
function declaredSchema({ header, declaredTypes, decimalMark = "." }: Table): Schema {
  const fields = header.names.map((name, index) => {
    const declared = declaredTypes?.[index] ?? "string";
    const type =
      declared === "string"
        ? ANY
        : { read: (cell: string) => (fitsDeclared(cell, declared, decimalMark) ? cell : undefined) };
    return { name, type, missingValues: [""], required: false, unique: false, rules: [] };
  });
  return { fields, fieldsMatch: {}, primaryKey: [], uniqueKeys: [], foreignKeys: [] };
}

function pathBeside(table: string): string {
  const path = withoutCompression(table);
  return `${path.slice(0, path.length - extname(path).length)}.schema.json`;
}

export async function readSchema(path: string, { readFile, notes }: SchemaAccess): Promise<Schema> {
  // The decoder drops a byte order mark.
  return schemaOf(Descriptor.parse(new TextDecoder().decode(await readFile(path)), path, notes));
}

/** The schema of a table for which none is given. */
export async function findSchema(input: Table, access: SchemaAccess): Promise<Schema> {
  if (input.declaredTypes) return declaredSchema(input);
  const path = pathBeside(input.name);
  if (input.isStdin || !existsSync(path)) {
    const beside = input.isStdin ? "" : `, or write ${path} with csvu schema`;
    throw usageError("there is no schema to check against", `give --schema FILE or --typed-header${beside}`);
  }
  return readSchema(path, access);
}

export function resourcePath(schema: Schema, resource: string): string {
  const path = isAbsolute(resource) ? resource : join(dirname(schema.file ?? "."), resource);
  const isWhole = /\.csv$/i.test(path) || (extname(path) !== "" && existsSync(path));
  return isWhole ? path : `${path}.csv`;
}
