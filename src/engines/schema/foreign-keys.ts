import type { SchemaAccess } from "../../core/table/index.js";
import { resourcePath } from "./find-schema.js";
import { KeySet } from "./key-set.js";
import type { ForeignKey, Schema } from "./schema.js";

export interface LoadedSchema extends Schema {
  /** For each foreign key that refers to another table, the keys which that table has. */
  readonly targets: ReadonlyMap<ForeignKey, KeySet>;
}

/** Reads the tables that foreign keys refer to, once for all tables that are checked. */
export async function withTargets(schema: Schema, { open, workspace }: SchemaAccess): Promise<LoadedSchema> {
  const targets = new Map<ForeignKey, KeySet>();
  for (const key of schema.foreignKeys) {
    if (key.resource === "") continue;
    const keys = new KeySet(
      workspace,
      key.fields.map(({ type }) => type),
    );
    const table = await open(resourcePath(schema, key.resource));
    const indexes = key.names.map((name) => table.header.indexOf(name));
    for await (const batch of table) for (const row of batch) keys.add(row, indexes);
    targets.set(key, keys);
  }
  return { ...schema, targets };
}
