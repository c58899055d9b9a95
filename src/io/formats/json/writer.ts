// JSON and JSON Lines, with one compact object on each line.
import { errorAt, quoted, usageError } from "../../../core/diagnostics/index.js";
import { JsonForm } from "../../../core/kernel/index.js";
import { KeyIndex } from "../../../core/spill/index.js";
import { Header, uniqueNames, type Row, type Workspace } from "../../../core/table/index.js";
import { ColumnTypes, TypedWriter, typingRules, type ColumnType } from "../../output/column-types.js";
import type { StartTable, TableWriter, WriteSetup } from "../contract.js";
import { memberTree, objectPieces } from "./members.js";
import { Nesting } from "./nesting.js";
import { RowTemplate } from "./row-template.js";

interface Shape {
  readonly names: readonly string[];
  /** The field whose cells name the rows, which then form an object instead of an array. */
  readonly keyField: number | undefined;
}

/** Returns a function that writes a row, followed by `ending`. */
export function rowWriter(
  { buffer, options, workspace, nullText }: WriteSetup,
  { names, keyField }: Shape,
  types: readonly ColumnType[],
  ending: string,
  piecesOf = objectPieces,
): (row: Row) => void {
  const keys = uniqueNames(names);
  const fields = [...keys.keys()].filter((index) => index !== keyField);
  const root = memberTree(keys, fields, options.nest);
  const label = keyField === undefined ? [] : [{ index: keyField, form: JsonForm.key }, ":"];
  const template = workspace.own(new RowTemplate(nullText !== undefined));
  const layOut = (forms: readonly (number | undefined)[]): void =>
    template.set([...label, ...piecesOf(root, (index) => forms[index]), ending]);

  const columnForms = types.map((type) => JsonForm[type === "date" ? "string" : type]);
  layOut(columnForms);
  if (!options.nest) return (row) => template.write(row, buffer);
  const nesting = new Nesting(root, keys, columnForms, workspace);
  return (given) => {
    const row = nesting.prepare(given);
    if (nesting.changed) layOut(nesting.forms);
    template.write(row, buffer);
  };
}

function documentWriter(setup: WriteSetup, shape: Shape, types: readonly ColumnType[]): TableWriter {
  const { buffer } = setup;
  const write = rowWriter(setup, shape, types, "");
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
  return (names) => {
    const key = options.outputJsonKey;
    const keyField = key === undefined ? undefined : new Header([...names]).indexOf(key);
    const writer = new TypedWriter(new ColumnTypes(names.length, typingRules(setup, names)), workspace, (types) =>
      documentWriter(setup, { names, keyField }, types),
    );
    return keyField === undefined ? writer : withUniqueKeys(writer, keyField, workspace);
  };
}

export function jsonLinesWriter(setup: WriteSetup): StartTable {
  if (setup.options.outputJsonKey !== undefined)
    throw usageError("JSON Lines cannot be one object with keys", "give --to json, or leave out --json-key");
  return (names) =>
    new TypedWriter(new ColumnTypes(names.length, typingRules(setup, names)), setup.workspace, (types) => ({
      row: rowWriter(setup, { names, keyField: undefined }, types, "\n"),
      isRowIndependent: () => true,
    }));
}
