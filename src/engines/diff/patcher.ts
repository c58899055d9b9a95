// Applies the changes that `diff` wrote to a table.
import { errorAt, quoted, type CsvuError, type Place } from "../../core/diagnostics/index.js";
import { NumberList, keyText } from "../../core/spill/index.js";
import { Header, Projection } from "../../core/table/index.js";
import type { Row, Table, Workspace } from "../../core/table/index.js";
import { keyFields, type KeyRules } from "../../core/values/index.js";
import { OP, withUniqueNames, indexByName } from "./format.js";
import type { Changes } from "./read-changes.js";

function conflict(
  place: Place,
  message: string,
  hint = "correct or remove this change, or make a new diff",
): CsvuError {
  return errorAt(place, message, { code: "conflict", hint });
}

/** The result's fields under the names that changes use, each with its index in the input, or -1. */
function patchedFields(
  input: Header,
  key: readonly number[],
  changes: Changes,
  skipApplied: boolean,
): Map<string, number> {
  const sources = new Map(input.names.map((name, index) => [name, index]));
  for (const change of changes.fields) {
    const { op, name } = change;
    if (skipApplied && (op === "field-added" ? sources.has(name) : input.findByName(name) < 0)) continue;
    if (op === "field-added") {
      if (sources.has(name)) throw conflict(change, `the field ${quoted(name)} is already there`);
      sources.set(name, -1);
      continue;
    }
    const index = input.findByName(name);
    if (key.includes(index)) throw conflict(change, `the field ${quoted(name)} is in the key`);
    if (index < 0 || !sources.delete(input.names[index]!))
      throw conflict(change, `the field ${quoted(name)} is absent`);
  }
  return sources;
}

/** Applies changes to the rows of a table, and throws at the first that does not fit. */
export class Patcher {
  readonly names: readonly string[];
  /** For each field of the result, its index in the input, or -1. */
  readonly sources: readonly number[];
  /** Where the key stands in the result. */
  readonly key: readonly number[];
  private readonly fields: Header;
  private readonly reshaped: Projection;
  private readonly keyAlone: Projection;
  private readonly applied: NumberList;
  private readonly skipApplied: boolean;

  constructor(
    table: Table,
    private readonly changes: Changes,
    workspace: Workspace,
    options: KeyRules & { readonly skipApplied: boolean },
  ) {
    const { header } = table;
    this.skipApplied = options.skipApplied;
    const input = withUniqueNames(header);
    const inputKey = changes.keyNames.map((name) => indexByName(input, name));
    const fields = patchedFields(input, inputKey, changes, this.skipApplied);
    const sources = (this.sources = [...fields.values()]);
    this.names = [...fields].map(([name, source]) => header.names[source] ?? name);
    const places = inputKey.map((index) => sources.indexOf(index));
    this.key = keyFields(table, inputKey, options, places);
    this.fields = new Header([...fields.keys()], header.file);
    this.reshaped = new Projection(workspace, sources);
    this.keyAlone = new Projection(
      workspace,
      sources.map((source) => changes.layout.key[inputKey.indexOf(source)] ?? -1),
    );
    this.applied = new NumberList(workspace);
  }

  /** The row as it is after the changes; undefined if they remove it. */
  patch(given: Row): Row | undefined {
    const { lines } = this.changes;
    const row = this.reshaped.of(given);
    const id = lines.find(row, this.key);
    if (id < 0) return row;
    const first = lines.row(lines.first(id));
    const op = first.text(OP);
    if (op === "added" && !(this.skipApplied && this.isAsAdded(row, id)))
      throw this.conflictAt(lines.row(lines.first(id)), "the row is already there");
    if (this.applied.get(id) !== 0) {
      const message = `the key ${quoted(keyText(row, this.key))} is repeated, so its change fits no single row`;
      throw errorAt(given, message, { code: "conflict", hint: "make the diff with --on fields that tell rows apart" });
    }
    this.applied.set(id, 1);
    this.setCells(row, id);
    return op === "removed" ? undefined : row;
  }

  /** After the last `patch`: the keys that matched no row, each with its first line. */
  *unmet(): Generator<[id: number, line: Row]> {
    const { lines } = this.changes;
    for (let id = 0; id < lines.keyCount; id++) {
      if (this.applied.get(id) !== 0) continue;
      const first = lines.row(lines.first(id));
      if (!this.skipApplied || first.text(OP) !== "removed") yield [id, first];
    }
  }

  /** The row that the lines of an unmet key add. If they add none, a `nearMiss` may be the reason. */
  added(id: number, first: Row, nearMiss: string | undefined): Row {
    if (first.text(OP) !== "added") throw this.conflictAt(first, "the row is absent", nearMiss);
    const row = this.keyAlone.of(first);
    // Reading the next line may move this one.
    this.changes.layout.key.forEach((index, position) => row.copy(this.key[position]!, first, index));
    this.setCells(row, id);
    return row;
  }

  /** Whether a row has the cells that the lines of its key add, and no others. */
  private isAsAdded(row: Row, id: number): boolean {
    const { lines, layout } = this.changes;
    const listed = new Set(this.key);
    for (let number = lines.first(id); number !== 0; number = lines.next(number)) {
      const line = lines.row(number);
      if (line.isEmpty(layout.new)) continue;
      const index = this.fields.findByName(line.text(layout.field));
      if (index < 0 || !row.equals(index, line, layout.new)) return false;
      listed.add(index);
    }
    return this.sources.every((_, index) => listed.has(index) || row.isEmpty(index));
  }

  private setCells(row: Row, id: number): void {
    const { lines, layout } = this.changes;
    for (let number = lines.first(id); number !== 0; number = lines.next(number)) {
      const line = lines.row(number);
      // A field may have no name, but a line about it has a value.
      if (line.isEmpty(layout.field) && line.isEmpty(layout.old) && line.isEmpty(layout.new)) continue;
      const index = this.fields.findByName(line.text(layout.field));
      if (index < 0) throw this.conflictAt(line, "the field is absent");
      if (this.key.includes(index)) throw this.conflictAt(line, "the field is in the key");
      if (this.skipApplied && line.text(OP) !== "removed" && row.equals(index, line, layout.new)) continue;
      if (!row.equals(index, line, layout.old)) {
        throw this.conflictAt(line, `the cell is ${quoted(row.text(index))}, not ${quoted(line.text(layout.old))}`);
      }
      row.copy(index, line, layout.new);
    }
  }

  private conflictAt(line: Row, cause: string, hint?: string): CsvuError {
    const { key, field } = this.changes.layout;
    const inField = line.isEmpty(field) ? "" : `, field ${quoted(line.text(field))}`;
    return conflict(line, `conflict at key ${quoted(keyText(line, key))}${inField}: ${cause}`, hint);
  }
}
