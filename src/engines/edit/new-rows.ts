// Arranges the values that an edit sets or adds in the order of the table's fields.
import { errorAt, quoted, usageError } from "../../core/diagnostics/index.js";
import { Header, Projection, RowMaker, option } from "../../core/table/index.js";
import type { Context, Field, OptionValues, ReadRequests, Row, Table, Workspace } from "../../core/table/index.js";
import { filledField, provenReading, warnIfSpelledDifferently } from "../../core/values/index.js";
import type { ColumnOwner } from "../../core/values/index.js";
import { incomingNumbers } from "../../core/values/incoming-numbers.js";
import { splitTypedName } from "../../core/values/declared.js";

export const newRowOptions = {
  field: option.texts({
    short: "f",
    placeholder: "NAME=VALUE",
    complete: "assignment",
    help: "A cell of the one row to put in",
  }),
  rows: option.file({ help: "A table of rows to put in, in any format" }),
};

export const SOURCES = ["field", "rows"] as const;

export const NO_HEADER = "no row was added, since the table has no fields; write its header line first";

interface NewRows {
  /** The indexes of the fields that are given. The other cells are empty. */
  readonly fields: readonly number[];
  /** The table's fields, as they are with these cells among their own. */
  readonly filled: readonly Field[];
  /** The table that the cells come from, and for each field its index there, or -1. */
  readonly source?: { readonly table: ColumnOwner; readonly indexes: readonly number[] };
  /** Can be read once. */
  readonly batches: AsyncIterable<Iterable<Row>> | Iterable<Iterable<Row>>;
}

/** The row that `-f NAME=VALUE`… describes. */
export function assignedRow(
  pairs: readonly string[],
  table: Table,
  workspace: Workspace,
): { row: Row; fields: number[]; filled: Field[] } {
  const { header } = table;
  const cells = header.names.map(() => "");
  const fields = new Set<number>();
  for (const pair of pairs) {
    const at = pair.indexOf("=");
    if (at < 0) throw usageError(`-f ${quoted(pair)} has no value`, "write NAME=VALUE, or NAME= for an empty cell");
    const index = header.indexOf(pair.slice(0, at));
    if (fields.has(index)) throw usageError(`-f gives ${quoted(header.names[index]!)} twice`, "give one value");
    fields.add(index);
    cells[index] = pair.slice(at + 1);
  }
  const row = new RowMaker(workspace, header.width).make(cells);
  const filled = header.fields.map((field, index) =>
    fields.has(index) ? filledField(table, index, () => provenReading(table, index, [row])) : field,
  );
  return { row, fields: [...fields], filled };
}

/** The header of a `--rows` file, which may have type suffixes if the edited table has. */
export function bareHeader({ header }: Table, edited: Table): Header {
  if (!edited.declaredTypes) return header;
  const names = header.names.map((name) => splitTypedName(name).name);
  return new Header(names, header.file, header.line);
}

/** Numbers from `--rows` get the table's decimal mark, except in the `verbatim` fields. */
export async function newRows(
  context: Context<OptionValues<typeof newRowOptions>>,
  requests?: ReadRequests,
  verbatim: readonly number[] = [],
): Promise<NewRows> {
  const { options, header, input, workspace } = context;
  if (options.rows === undefined) {
    const { row, fields, filled } = assignedRow(options.field, input, workspace);
    return { fields, filled, batches: [[row]] };
  }
  const table = await context.open(options.rows, requests);
  const given = bareHeader(table, context.input);
  const sources = header.indexesIn(given);
  const known = new Set(sources);
  const unknown = given.names.find((_, index) => !known.has(index));
  if (unknown !== undefined)
    throw errorAt({ file: table.name, line: table.header.line }, header.unknown(unknown).message, { code: "field" });
  const projection = new Projection(workspace, sources);
  const fields = header.indexes().filter((index) => sources[index]! >= 0);
  const incoming = fields.flatMap((index) => {
    const numbers = !verbatim.includes(index) && incomingNumbers(input, index, table, sources[index]!);
    return numbers ? [{ index, numbers }] : [];
  });
  function* laidOut(batch: Iterable<Row>): Generator<Row> {
    for (const row of batch) {
      const laid = projection.of(row);
      for (const { index, numbers } of incoming) numbers.respell(laid, index);
      yield laid;
    }
  }
  async function* batches(): AsyncGenerator<Iterable<Row>> {
    for await (const batch of table) yield laidOut(batch);
  }
  const sourceFields = table.header
    .indexes()
    .map((at): Field => ({ name: table.header.names[at]!, reading: () => table.header.reading(at) }));
  for (const { index, numbers } of incoming) sourceFields[sources[index]!] = numbers.field;
  const respelled = { name: table.name, notes: table.notes, header: new Header(sourceFields, table.name) };
  const filled = [...header.fields];
  for (const index of fields) {
    warnIfSpelledDifferently(input, index, respelled, sources[index]!);
    filled[index] = filledField(input, index, () => respelled.header.reading(sources[index]!));
  }
  return { fields, filled, source: { table: respelled, indexes: sources }, batches: batches() };
}
