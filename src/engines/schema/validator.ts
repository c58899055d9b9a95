import { RowStore } from "../../core/spill/index.js";
import type { FailureReport, Header, Row, Workspace } from "../../core/table/index.js";
import type { LoadedSchema } from "./foreign-keys.js";
import { KeySet } from "./key-set.js";
import type { Field, ForeignKey } from "./schema.js";
import { ANY } from "./types.js";

/** Gives the name of the rule that those cells of a row break. */
interface Check {
  readonly indexes: readonly number[];
  brokenRule(row: Row): string | undefined;
}

interface CheckedTable {
  readonly header: Header;
  /** In delimited text that was read, a cell is null only if the reader added it to a short row. */
  readonly isDelimited: boolean;
}

/** By the exact name, which is what the next program will look for. The nth of a name pairs with the nth. */
function indexesOf(names: readonly string[], header: Header): number[] {
  const met = new Map<string, number>();
  return names.map((name) => {
    const nth = met.get(name) ?? 0;
    met.set(name, nth + 1);
    return header.exactly(name)[nth] ?? -1;
  });
}

function cellCheck(field: Field, index: number, keySet: (fields: readonly Field[]) => KeySet): Check[] {
  const { type, missingValues, required, unique, rules } = field;
  if (type === ANY && !required && !unique && rules.length === 0) return [];
  const indexes = [index];
  const seen = unique ? keySet([field]) : undefined;
  const brokenRule = (row: Row): string | undefined => {
    const cell = row.text(index);
    if (missingValues.includes(cell)) return required ? "required" : undefined;
    const value = type.read(cell);
    if (value === undefined) return "type";
    const isRepeat = seen?.add(row, indexes) === false;
    for (const rule of rules) if (!rule.holds(value, cell)) return rule.name;
    return isRepeat ? "unique" : undefined;
  };
  return [{ indexes, brokenRule }];
}

/** Checks a table against a schema. A key that lacks a field in the table is left out; the field is reported. */
export class Validator {
  private readonly checks: Check[];
  /** For each of the schema's fields, its index in the table, or -1. */
  private readonly indexes: readonly number[];
  private readonly keySets: KeySet[] = [];
  private readonly ownTargets: { readonly keys: KeySet; readonly indexes: readonly number[] }[] = [];
  /** If the table refers to itself, no row can be checked before the last is known. */
  private readonly held: RowStore | undefined;

  constructor(
    private readonly schema: LoadedSchema,
    private readonly table: CheckedTable,
    private readonly workspace: Workspace,
    private readonly report: FailureReport,
  ) {
    const { header } = table;
    this.indexes = indexesOf(
      schema.fields.map(({ name }) => name),
      header,
    );
    const fieldAt = new Map(this.indexes.map((index, at) => [index, schema.fields[at]!]));
    this.checks = header.indexes().flatMap((index) => {
      const field = fieldAt.get(index);
      return field ? cellCheck(field, index, (fields) => this.keySet(fields)) : [];
    });
    if (schema.primaryKey.length > 0) {
      const keys = this.keySet(schema.primaryKey);
      this.addKey(schema.primaryKey, "primaryKey", (row, indexes, hasGap) => !hasGap && keys.add(row, indexes));
    }
    for (const fields of schema.uniqueKeys) {
      const keys = this.keySet(fields);
      this.addKey(fields, "uniqueKeys", (row, indexes, hasGap) => hasGap || keys.add(row, indexes));
    }
    for (const key of schema.foreignKeys) this.addForeignKey(key);
    this.held = this.ownTargets.length > 0 ? new RowStore(workspace) : undefined;
  }

  checkHeader(): void {
    const { header } = this.table;
    const { fields, fieldsMatch, primaryKey } = this.schema;
    const place = { line: header.line ?? 1 };
    if (header.width === 0 && fields.length === 0) this.report(place, "", "missing-header", "");
    const found = this.indexes.filter((index) => index >= 0).sort((a, b) => a - b);
    const mayLack = (field: Field): boolean =>
      fieldsMatch.mayHaveFewer === true && found.length > 0 && !field.required && !primaryKey.includes(field);
    let rank = 0;
    fields.forEach((field, at) => {
      const index = this.indexes[at]!;
      if (index < 0 && !mayLack(field)) this.report(place, field.name, "missing-field", "");
      if (index >= 0 && fieldsMatch.isOrdered && index !== found[rank++])
        this.report(place, field.name, "misplaced-field", "");
    });
    if (fieldsMatch.mayHaveMore) return;
    const known = new Set(found);
    header.names.forEach((name, index) => {
      if (!known.has(index)) this.report(place, name, "extra-field", "");
    });
  }

  /** Checks the row, or holds it for `heldRows`. */
  add(row: Row): void {
    if (!this.held) return this.check(row);
    for (const { keys, indexes } of this.ownTargets) keys.add(row, indexes);
    this.held.add(row);
  }

  /** After the last `add`, each of these must be given to `check`. */
  get heldRows(): Iterable<Row> {
    return this.held ?? [];
  }

  check(row: Row): void {
    const { header, isDelimited } = this.table;
    const width = isDelimited && row.isNull(row.width - 1) ? this.reportMissingCells(row) : row.width;
    for (const check of this.checks) {
      if (check.indexes[0]! >= width) continue;
      const rule = check.brokenRule(row);
      if (rule === undefined) continue;
      const cells = check.indexes.map((index) => row.text(index));
      this.report(row, header.namesAt(check.indexes).join(";"), rule, cells.join(";"));
    }
  }

  /** Gives the memory back for the next table. */
  dispose(): void {
    for (const keys of this.keySets) keys.dispose();
    this.held?.dispose();
  }

  /** Returns how many cells the short row has. */
  private reportMissingCells(row: Row): number {
    const { header } = this.table;
    const width = header.indexes().findLastIndex((index) => !row.isNull(index)) + 1;
    for (const name of header.names.slice(width)) this.report(row, name, "missing-cell", "");
    return width;
  }

  private keySet(fields: readonly Field[]): KeySet {
    const types = fields.map(({ type }) => type);
    this.keySets.push(new KeySet(this.workspace, types));
    return this.keySets.at(-1)!;
  }

  private addKey(
    fields: readonly Field[],
    rule: string,
    holds: (row: Row, indexes: readonly number[], hasGap: boolean) => boolean,
  ): void {
    const indexes = fields.map((field) => this.indexes[this.schema.fields.indexOf(field)]!);
    if (indexes.includes(-1)) return;
    const hasGap = (row: Row): boolean =>
      fields.some((field, at) => field.missingValues.includes(row.text(indexes[at]!)));
    this.checks.push({ indexes, brokenRule: (row) => (holds(row, indexes, hasGap(row)) ? undefined : rule) });
  }

  private addForeignKey(key: ForeignKey): void {
    const keys = this.schema.targets.get(key) ?? this.ownTarget(key);
    if (keys) this.addKey(key.fields, "foreignKeys", (row, indexes, hasGap) => hasGap || keys.has(row, indexes));
  }

  private ownTarget({ fields, names }: ForeignKey): KeySet | undefined {
    const indexes = names.map((name) => this.table.header.exactly(name)[0] ?? -1);
    if (indexes.includes(-1)) return undefined;
    const keys = this.keySet(fields);
    this.ownTargets.push({ keys, indexes });
    return keys;
  }
}
