// A Frictionless Table Schema, checked and ready to use.
import { quoted } from "../../core/diagnostics/index.js";
import type { CellType } from "./cell-type.js";
import { rulesOf, type Rule } from "./constraints.js";
import type { Descriptor } from "./descriptor.js";
import { typeOf } from "./types.js";

export interface Field {
  readonly name: string;
  readonly type: CellType;
  readonly missingValues: readonly string[];
  readonly required: boolean;
  readonly unique: boolean;
  readonly rules: readonly Rule[];
}

export interface ForeignKey {
  readonly fields: readonly Field[];
  /** Empty for the table itself. */
  readonly resource: string;
  readonly names: readonly string[];
}

export interface Schema {
  readonly file?: string | undefined;
  readonly fields: readonly Field[];
  readonly primaryKey: readonly Field[];
  readonly foreignKeys: readonly ForeignKey[];
}

function fieldOf(field: Descriptor, missingValues: readonly string[]): Field {
  const name = field.text("name");
  if (name === undefined) throw field.wrong("name", "the name that the header has");
  field.label = `field ${quoted(name)}`;
  const type = typeOf(field);
  const constraints = field.child(field.get("constraints") ?? {}, `"constraints" of ${field.label}`);
  const result = {
    name,
    type,
    missingValues: field.texts("missingValues") ?? missingValues,
    required: constraints.flag("required") ?? false,
    unique: constraints.flag("unique") ?? false,
    rules: rulesOf(constraints, type),
  };
  constraints.finish();
  field.finish();
  return result;
}

function keyFields(owner: Descriptor, key: string, fields: readonly Field[]): Field[] {
  return (owner.texts(key) ?? []).map((name) => {
    const field = fields.find((field) => field.name === name);
    if (!field)
      throw owner.error(`has the unknown field ${quoted(name)} in "${key}"`, "name one of the schema's fields");
    return field;
  });
}

function foreignKeyOf(key: Descriptor, allFields: readonly Field[]): ForeignKey {
  const fields = keyFields(key, "fields", allFields);
  if (fields.length === 0) throw key.wrong("fields", "one name or more");
  const reference = key.child(key.get("reference"), `"reference" of ${key.label}`);
  const resource = reference.text("resource") ?? "";
  const names = reference.texts("fields");
  if (names?.length !== fields.length) throw reference.wrong("fields", "as many names as the key has");
  if (resource === "") keyFields(reference, "fields", allFields);
  reference.finish();
  key.finish();
  return { fields, resource, names };
}

export function schemaOf(schema: Descriptor): Schema {
  const missingValues = schema.texts("missingValues") ?? [""];
  const fields = schema
    .list("fields")
    ?.map((field, at) => fieldOf(schema.child(field, `field ${at + 1}`), missingValues));
  if (!fields) throw schema.wrong("fields", 'a list such as [{"name": "id"}]');
  const primaryKey = keyFields(schema, "primaryKey", fields);
  const keys = schema.list("foreignKeys") ?? [];
  const foreignKeys = keys.map((key, at) => foreignKeyOf(schema.child(key, `foreign key ${at + 1}`), fields));
  schema.get("name");
  schema.finish();
  return { file: schema.file, fields, primaryKey, foreignKeys };
}
