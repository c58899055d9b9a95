import type { Context, Row, Workspace } from "../../core/table/index.js";
import { resourcePath } from "./find-schema.js";
import { KeySet } from "./key-set.js";
import type { Field, ForeignKey, Schema } from "./schema.js";
import { ANY } from "./types.js";

export type Report = (line: number, field: string, rule: string, value: string) => void;

/** Gives the name of the rule that those cells of a row break. */
interface Check {
  readonly indexes: readonly number[];
  brokenRule(row: Row): string | undefined;
}

function cellCheck(field: Field, index: number, workspace: Workspace): Check[] {
  const { type, missingValues, required, unique, rules } = field;
  if (type === ANY && !required && !unique && rules.length === 0) return [];
  const indexes = [index];
  const seen = unique ? new KeySet(workspace, [type]) : undefined;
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
  /** The other way round. */
  private readonly fieldAt: ReadonlyMap<number, Field>;
  /** In delimited text, a cell is null only if the reader added it to a short row. */
  private readonly isDelimited: boolean;
  private readonly ownTargets: { readonly keys: KeySet; readonly indexes: readonly number[] }[] = [];

  private constructor(
    private readonly schema: Schema,
    private readonly context: Context<unknown>,
    private readonly report: Report,
  ) {
    const { header, workspace } = context;
    this.isDelimited = context.input.facts !== undefined;
    const met = new Map<string, number>();
    // By the exact name, which is what the next program will look for. The nth of a name pairs with the nth.
    this.indexes = schema.fields.map(({ name }) => {
      const nth = met.get(name) ?? 0;
      met.set(name, nth + 1);
      return header.exactly(name)[nth] ?? -1;
    });
    this.fieldAt = new Map(this.indexes.map((index, at) => [index, schema.fields[at]!]));
    this.checks = header.indexes().flatMap((index) => {
      const field = this.fieldAt.get(index);
      return field ? cellCheck(field, index, workspace) : [];
    });
    if (schema.primaryKey.length > 0) {
      this.addKey(schema.primaryKey, "primaryKey", (keys, row, indexes, hasGap) => !hasGap && keys.add(row, indexes));
    }
  }

  /** Reads the tables that foreign keys refer to. */
  static async open(schema: Schema, context: Context<unknown>, report: Report): Promise<Validator> {
    const validator = new Validator(schema, context, report);
    for (const key of schema.foreignKeys) await validator.addForeignKey(key);
    return validator;
  }

  /** If so, every row must be given to `learn` before any is checked. */
  get refersToItself(): boolean {
    return this.ownTargets.length > 0;
  }

  learn(row: Row): void {
    for (const { keys, indexes } of this.ownTargets) keys.add(row, indexes);
  }

  checkHeader(): void {
    const { names, line = 1 } = this.context.header;
    if (names.length === 0 && this.schema.fields.length === 0) this.report(line, "", "missing-header", "");
    this.schema.fields.forEach(({ name }, at) => {
      if (this.indexes[at]! < 0) this.report(line, name, "missing-field", "");
    });
    names.forEach((name, index) => {
      if (!this.fieldAt.has(index)) this.report(line, name, "extra-field", "");
    });
  }

  check(row: Row): void {
    const cellCount = this.isDelimited && row.isNull(row.width - 1) ? this.reportMissingCells(row) : row.width;
    for (const check of this.checks) {
      if (check.indexes[0]! >= cellCount) continue;
      const rule = check.brokenRule(row);
      if (rule === undefined) continue;
      const cells = check.indexes.map((index) => row.text(index));
      this.report(row.line, this.context.header.namesAt(check.indexes).join(";"), rule, cells.join(";"));
    }
  }

  /** Returns the number of cells that the short row has. */
  private reportMissingCells(row: Row): number {
    let count = row.width;
    while (count > 0 && row.isNull(count - 1)) count--;
    for (const name of this.context.header.names.slice(count)) this.report(row.line, name, "missing-cell", "");
    return count;
  }

  private addKey(
    fields: readonly Field[],
    rule: string,
    holds: (keys: KeySet, row: Row, indexes: readonly number[], hasGap: boolean) => boolean,
  ): KeySet | undefined {
    const indexes = fields.map((field) => this.indexes[this.schema.fields.indexOf(field)]!);
    if (indexes.includes(-1)) return undefined;
    const types = fields.map(({ type }) => type);
    const keys = new KeySet(this.context.workspace, types);
    const hasGap = (row: Row): boolean =>
      fields.some((field, at) => field.missingValues.includes(row.text(indexes[at]!)));
    this.checks.push({ indexes, brokenRule: (row) => (holds(keys, row, indexes, hasGap(row)) ? undefined : rule) });
    return keys;
  }

  private async addForeignKey({ fields, resource, names }: ForeignKey): Promise<void> {
    const ownIndexes = names.map((name) => this.context.header.exactly(name)[0] ?? -1);
    if (resource === "" && ownIndexes.includes(-1)) return;
    const keys = this.addKey(fields, "foreignKeys", (keys, row, indexes, hasGap) => hasGap || keys.has(row, indexes));
    if (!keys) return;
    if (resource === "") return void this.ownTargets.push({ keys, indexes: ownIndexes });
    const table = await this.context.open(resourcePath(this.schema, resource));
    const indexes = names.map((name) => table.header.indexOf(name));
    for await (const batch of table) for (const row of batch) keys.add(row, indexes);
  }
}
