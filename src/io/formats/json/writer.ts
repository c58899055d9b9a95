// JSON and JSON Lines, with one compact object on each line.
import { errorAt, quoted, usageError } from "../../../core/diagnostics/index.js";
import { JsonForm } from "../../../core/kernel/index.js";
import { KeyIndex } from "../../../core/spill/index.js";
import {
  Header,
  Projection,
  uniqueNames,
  type Cell,
  type Field,
  type Row,
  type Workspace,
} from "../../../core/table/index.js";
import type { OutputColumn } from "../../output/typing/column.js";
import { keepingSpelling } from "../../output/typing/spelling.js";
import type { StartTable, TableWriter, WriteSetup } from "../contract.js";
import { literalWriter } from "./literals.js";
import { memberTree, objectPieces } from "./members.js";
import { Nesting } from "./nesting.js";
import { RowTemplate } from "./row-template.js";

interface Shape {
  readonly names: readonly string[];
  readonly fields: readonly Field[];
  /** The field whose cells name the rows, which then form an object instead of an array. */
  readonly keyField: number | undefined;
}

interface Edit {
  readonly index: number;
  readonly cell: (row: Row) => Cell;
}

/** Returns a function that writes a row, followed by `ending`. */
export function rowWriter(
  { buffer, options, workspace, nullText }: WriteSetup,
  { names, fields, keyField }: Shape,
  columns: readonly OutputColumn[],
  ending: string,
  piecesOf = objectPieces,
): (row: Row) => void {
  const keys = uniqueNames(names);
  const members = [...keys.keys()].filter((index) => index !== keyField);
  const root = memberTree(keys, members, options.nest);
  const label = keyField === undefined ? [] : [{ index: keyField, form: JsonForm.key }, ":"];
  // JSON tells an empty string from null, so a field that came from there keeps both.
  const keepsEmpty = fields.map(
    ({ storedAs }) => nullText !== undefined || storedAs === "string" || storedAs === "json",
  );
  const hasEmptyStrings = keepsEmpty.includes(true);
  const template = workspace.own(new RowTemplate(hasEmptyStrings));
  const layOut = (forms: readonly (number | undefined)[]): void =>
    template.set([...label, ...piecesOf(root, (index) => forms[index]), ending]);

  const edits: Edit[] = [];
  const columnForms = columns.map((column, index) => {
    const literal = index === keyField ? undefined : literalWriter(fields[index]!, column, index);
    const cell = literal ?? column.value;
    if (cell) edits.push({ index, cell });
    return literal
      ? JsonForm.raw
      : JsonForm[column.type === "number" || column.type === "boolean" ? column.type : "string"];
  });
  const emptyAsNull = hasEmptyStrings ? members.filter((index) => !keepsEmpty[index]) : [];
  layOut(columnForms);
  const nesting = options.nest ? new Nesting(root, keys, columnForms, workspace) : undefined;
  if (!nesting && edits.length + emptyAsNull.length === 0) return (row) => template.write(row, buffer);
  const copy = new Projection(workspace, [...keys.keys()]);
  return (given) => {
    const edited = copy.of(given);
    for (const { index, cell } of edits) edited.set(index, cell(given));
    for (const index of emptyAsNull) if (edited.isEmpty(index)) edited.set(index, null);
    const row = nesting?.prepare(edited) ?? edited;
    if (nesting?.changed) layOut(nesting.forms);
    template.write(row, buffer);
  };
}

function documentWriter(setup: WriteSetup, shape: Shape, columns: readonly OutputColumn[]): TableWriter {
  const { buffer } = setup;
  const write = rowWriter(setup, shape, columns, "");
  const [open, close] = shape.keyField === undefined ? ["[", "]"] : ["{", "}"];
  let isEmpty = true;
  return {
    row(row) {
      buffer.text(isEmpty ? `${open}\n` : ",\n");
      isEmpty = false;
      write(row);
    },
    isRowIndependent: () => !isEmpty,
    end: () => buffer.text(`${isEmpty ? open : "\n"}${close}\n`),
  };
}

function withUniqueKeys(writer: TableWriter, keyField: number, workspace: Workspace): TableWriter {
  const seen = new KeyIndex(workspace);
  const fields = [keyField];
  return {
    row(row) {
      const count = seen.size;
      if (seen.add(row, fields) < count) {
        throw errorAt(row, `the JSON key ${quoted(row.text(keyField))} repeats`, {
          hint: "take a field whose values are unique, or drop the repeats first",
        });
      }
      writer.row(row);
    },
    end: () => writer.end?.(),
  };
}

export function jsonWriter(setup: WriteSetup): StartTable {
  const { options, workspace } = setup;
  return (names, _, fields) => {
    const key = options.outputJsonKey;
    const keyField = key === undefined ? undefined : new Header([...names]).indexOf(key);
    const writer = keepingSpelling(setup, fields, (columns) =>
      documentWriter(setup, { names, fields, keyField }, columns),
    );
    return keyField === undefined ? writer : withUniqueKeys(writer, keyField, workspace);
  };
}

export function jsonLinesWriter(setup: WriteSetup): StartTable {
  if (setup.options.outputJsonKey !== undefined)
    throw usageError("JSON Lines cannot be one object with keys", "give --to json, or leave out --json-key");
  return (names, _, fields) =>
    keepingSpelling(setup, fields, (columns) => ({
      row: rowWriter(setup, { names, fields, keyField: undefined }, columns, "\n"),
      isRowIndependent: () => true,
    }));
}
