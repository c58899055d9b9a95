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

/** How a table's fields may differ from the schema's. */
export interface FieldsMatch {
  readonly isOrdered?: boolean;
  readonly mayHaveMore?: boolean;
  readonly mayHaveFewer?: boolean;
}

/** The default is `equal`, and not the standard's `exact`, so a table's fields can be in any order. */
const FIELDS_MATCH = new Map<string, FieldsMatch>([
  ["equal", {}],
  ["exact", { isOrdered: true }],
  ["subset", { mayHaveMore: true }],
  ["superset", { mayHaveFewer: true }],
  ["partial", { mayHaveMore: true, mayHaveFewer: true }],
]);

export interface Schema {
  readonly file?: string | undefined;
  readonly fields: readonly Field[];
  readonly fieldsMatch: FieldsMatch;
  readonly primaryKey: readonly Field[];
  readonly uniqueKeys: readonly (readonly Field[])[];
  readonly foreignKeys: readonly ForeignKey[];
}

function missingValuesOf(owner: Descriptor): string[] | undefined {
  const values = owner.labelled("missingValues");
  if (values === undefined || values.every((value) => typeof value === "string")) return values;
  throw owner.wrong("missingValues", 'a list of strings, or of objects such as {"value": "-99", "label": "refused"}');
}

async function fieldOf(field: Descriptor, missingValues: readonly string[]): Promise<Field> {
  const name = field.text("name");
  if (name === undefined) throw field.wrong("name", "the name that the header has");
  field.label = `field ${quoted(name)}`;
  const type = typeOf(field);
  const constraints = field.child(field.get("constraints") ?? {}, `"constraints" of ${field.label}`);
  const result = {
    name,
    type,
    missingValues: missingValuesOf(field) ?? missingValues,
    required: constraints.flag("required") ?? false,
    unique: constraints.flag("unique") ?? false,
    rules: await rulesOf(field, constraints, type),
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

function uniqueKeysOf(schema: Descriptor, allFields: readonly Field[]): Field[][] {
  return (schema.list("uniqueKeys") ?? []).map((names) => {
    const fields = keyFields(schema.child({ uniqueKeys: names }, schema.label), "uniqueKeys", allFields);
    if (fields.length === 0) throw schema.wrong("uniqueKeys", 'lists of names, such as [["shop", "day"]]');
    return fields;
  });
}

export async function schemaOf(schema: Descriptor): Promise<Schema> {
  const missingValues = missingValuesOf(schema) ?? [""];
  const given = schema.list("fields");
  if (!given) throw schema.wrong("fields", 'a list such as [{"name": "id"}]');
  const fields: Field[] = [];
  for (const field of given)
    fields.push(await fieldOf(schema.child(field, `field ${fields.length + 1}`), missingValues));
  const fieldsMatch = schema.choice("fieldsMatch", FIELDS_MATCH);
  const uniqueKeys = uniqueKeysOf(schema, fields);
  const primaryKey = keyFields(schema, "primaryKey", fields);
  const keys = schema.list("foreignKeys") ?? [];
  const foreignKeys = keys.map((key, at) => foreignKeyOf(schema.child(key, `foreign key ${at + 1}`), fields));
  schema.finish();
  return { file: schema.file, fields, fieldsMatch, primaryKey, uniqueKeys, foreignKeys };
}
