import type { Place } from "../../core/diagnostics/index.js";
import type { Context, Header, Row, Table, Workspace } from "../../core/table/index.js";
import { resourcePath } from "./find-schema.js";
import { KeySet } from "./key-set.js";
import type { Field, ForeignKey, Schema } from "./schema.js";
import { ANY } from "./types.js";

export type Report = (place: Place, field: string, rule: string, value: string) => void;

/** Gives the name of the rule that those cells of a row break. */
interface Check {
  readonly indexes: readonly number[];
  brokenRule(row: Row): string | undefined;
}

/** One of the files that are checked. */
interface Layout {
  readonly table: Table;
  /** Where its fields stand in a row, in its own order. */
  readonly places: readonly number[];
  /** The checks of the fields that it has. */
  readonly checks: readonly Check[];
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
  private layout: Layout | undefined;
  private readonly ownTargets: { readonly keys: KeySet; readonly indexes: readonly number[] }[] = [];

  private constructor(
    private readonly schema: Schema,
    private readonly context: Context<unknown>,
    private readonly report: Report,
  ) {
    const { header, workspace } = context;
    this.indexes = indexesOf(
      schema.fields.map(({ name }) => name),
      header,
    );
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
    const { input } = this.context;
    const wanted = this.schema.fields.map(({ name }) => name);
    for (const { name: file, header } of input.stacked ?? [input]) {
      const place = { file, line: header.line ?? 1 };
      if (header.width === 0 && wanted.length === 0) this.report(place, "", "missing-header", "");
      const indexes = indexesOf(wanted, header);
      wanted.forEach((name, at) => {
        if (indexes[at]! < 0) this.report(place, name, "missing-field", "");
      });
      const known = new Set(indexes);
      header.names.forEach((name, index) => {
        if (!known.has(index)) this.report(place, name, "extra-field", "");
      });
    }
  }

  check(row: Row): void {
    const { table, places, checks } = this.layoutOf(row);
    const missing = table.facts && row.isNull(places.at(-1)!) ? this.reportMissingCells(row, places) : undefined;
    for (const check of checks) {
      if (missing?.has(check.indexes[0]!)) continue;
      const rule = check.brokenRule(row);
      if (rule === undefined) continue;
      const cells = check.indexes.map((index) => row.text(index));
      this.report(row, this.context.header.namesAt(check.indexes).join(";"), rule, cells.join(";"));
    }
  }

  private layoutOf(row: Row): Layout {
    const { input, header } = this.context;
    if (this.layout && (!input.stacked || this.layout.table.name === row.file)) return this.layout;
    const table = input.stacked?.find(({ name }) => name === row.file) ?? input;
    const places = table.header.indexesIn(header).filter((place) => place >= 0);
    const present = new Set(places);
    const checks = this.checks.filter(({ indexes }) => indexes.every((index) => present.has(index)));
    return (this.layout = { table, places, checks });
  }

  /** Returns the places of the cells that the short row lacks. */
  private reportMissingCells(row: Row, places: readonly number[]): Set<number> {
    const missing = places.slice(places.findLastIndex((place) => !row.isNull(place)) + 1);
    for (const name of this.context.header.namesAt(missing)) this.report(row, name, "missing-cell", "");
    return new Set(missing);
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
