// Reads the inputs of a one-input command as one table, whose fields are matched by name.
import { counted, quoted, type Notes } from "../core/diagnostics/index.js";
import { Header, Projection, RowBuffer, Workspace, declaredField } from "../core/table/index.js";
import type { Batch, Field, RowSource, Table } from "../core/table/index.js";
import { allFields, indexesOf, partsOf, type AllFields } from "../support/stack/all-fields.js";
import { checkSourceField, sourceName } from "../support/stack/source-field.js";
import { Stack } from "../support/stack/stack.js";

const NAMES_SHOWN = 5;

interface StackSettings {
  readonly name: string;
  readonly sourceField: string | undefined;
  readonly notes: Notes;
  readonly workspace: Workspace;
}

function stackedFields(tables: readonly Table[], all: AllFields, stack: Stack): Field[] {
  const headers = tables.map(({ header }) => header);
  return partsOf(all, headers).map((parts, place) => {
    const name = all.names[place]!;
    const field = stack.field(name, parts);
    if (parts.size === tables.length) return field;
    const file = tables.find((_, position) => !parts.has(position))!.name;
    const [owner] = parts.keys();
    return { ...field, lack: { name, file, owner: tables[owner!]!.name } };
  });
}

function noteLacks(tables: readonly Table[], all: AllFields, notes: Notes): void {
  const isShort = ({ header }: Table): boolean => header.width < all.names.length;
  const first = tables.findIndex(isShort);
  if (first < 0) return;
  const indexes = indexesOf(all, first);
  const names = all.names.filter((_, place) => indexes[place]! < 0);
  const shown = names.slice(0, NAMES_SHOWN).map(quoted).join(", ") + (names.length > NAMES_SHOWN ? ", ..." : "");
  const further = tables.filter(isShort).length - 1;
  const others = further > 0 ? `; fields are also lacking in ${counted(further, "other file")}` : "";
  const message = `this file lacks the field${names.length > 1 ? "s" : ""} ${shown}, so those cells are empty${others}`;
  notes.note(message, { file: tables[first]!.name });
}

/** The rows of a table that has the stack's fields in the stack's order, which need no copying. */
async function* taggedBatches(table: Table, position: number, stack: Stack): AsyncGenerator<Batch> {
  for await (const batch of table) {
    stack.tagAll(batch, position);
    yield batch;
  }
}

/** `indexes` is as for a `Projection`. A `source` goes into the first cell. */
async function* reshaped(
  batches: AsyncIterable<Batch>,
  indexes: readonly number[],
  source: string | undefined,
  scope: Workspace,
): AsyncGenerator<Batch> {
  const shape = new Projection(scope, source === undefined ? indexes : [-1, ...indexes]);
  const buffer = scope.own(new RowBuffer(shape.view.width));
  for await (const batch of batches) {
    for (let at = 0; at < batch.length;) {
      buffer.clear();
      while (at < batch.length && !buffer.full) {
        const row = shape.of(batch.at(at++));
        if (source !== undefined) row.set(0, source);
        buffer.add(row);
      }
      yield buffer.batch();
    }
  }
  scope.dispose();
}

/** An input with no bytes is passed over. */
export function stackedSource(inputs: readonly Table[], settings: StackSettings): RowSource {
  const { name, sourceField, notes, workspace } = settings;
  const tables = inputs.filter(({ header }) => header.width > 0);
  const headers = tables.map(({ header }) => header);
  const all = allFields(headers, notes);
  const stack = new Stack(tables, workspace);
  const fields = stackedFields(tables, all, stack);
  noteLacks(tables, all, notes);
  if (sourceField !== undefined && tables.length > 0) {
    checkSourceField(sourceField, headers);
    fields.unshift(declaredField(sourceField, "string"));
  }
  async function* allBatches(): AsyncGenerator<Batch, undefined> {
    const scope = workspace.own(new Workspace(0));
    for (const [position, table] of tables.entries()) {
      const indexes = indexesOf(all, position);
      const source = sourceField === undefined ? undefined : sourceName(table);
      const batches = taggedBatches(table, position, stack);
      const fits = source === undefined && indexes.every((index, place) => index === place);
      yield* fits ? batches : reshaped(batches, indexes, source, scope);
    }
  }
  const batches = allBatches();
  return {
    header: new Header(fields, name),
    hasHeader: tables.length === 0 || tables.some(({ hasHeader }) => hasHeader),
    stacked: inputs,
    next: async () => (await batches.next()).value,
  };
}
