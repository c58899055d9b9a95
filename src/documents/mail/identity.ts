// What the sent log knows a message by: its recipients, its templates and the cells that it used.
import { createHash } from "node:crypto";
import type { DocumentScope, Names, RowList } from "../templates/template.js";

/** Logs hold these digests, so a change to what goes into them is a new version of the log. */
export function digestOf(value: unknown): string {
  const bytes = value instanceof Uint8Array ? value : JSON.stringify(value);
  return createHash("sha256").update(bytes).digest("hex").slice(0, 32);
}

/** The same list for the same people, in whatever order and case they are written. */
export function addressSet(addresses: readonly string[]): string[] {
  return [...new Set(addresses.map((address) => address.toLowerCase()))].sort();
}

/**
 * Gives the digest of what a message holds besides its identity: the constants and tables among the `used` names, and
 * its attached files. A change in these never sends it again, but shows that a log may be that of another mailing.
 */
export function extrasDigester(names: Names, used: readonly string[]): (files: readonly (() => Buffer)[]) => string {
  const values = used.flatMap((name) => {
    const binding = names.find(name);
    if (binding?.kind === "data") return digestOf([name, binding.table.rows.map(({ cells }) => digestOf(cells))]);
    return binding?.kind === "constant" ? digestOf([name, binding.value]) : [];
  });
  const digests = new Map<() => Buffer, string>();
  return (files) => {
    for (const read of files) if (!digests.has(read)) digests.set(read, digestOf(read()));
    return digestOf([values, files.map((read) => digests.get(read))]);
  };
}

/** Watches which cells of one document its templates use. */
export class UsedCells {
  /** The scope to fill the templates from. */
  readonly scope: DocumentScope;
  /** The fields that were read as the one value of the document, and those that were read row by row. */
  private readonly shared = new Set<number>();
  private readonly byRow = new Set<number>();
  private usesRows = false;

  constructor(private readonly source: DocumentScope) {
    this.scope = this.watch(source, this.shared, undefined);
  }

  /** The order of the rows and of the fields does not count. */
  digest(names: readonly string[]): string {
    const cells = (fields: Set<number>, textOf: (index: number) => string): string[] =>
      [...fields].map((index) => JSON.stringify([names[index], textOf(index)])).sort();
    const { source } = this;
    const rows: string[] = [];
    if (this.usesRows)
      for (const row of source.eachRow()) rows.push(digestOf(cells(this.byRow, (at) => row.field(at))));
    return digestOf([cells(this.shared, (at) => source.field(at)), rows.sort()]);
  }

  private watch(scope: DocumentScope, fields: Set<number>, document: DocumentScope | undefined): DocumentScope {
    const onUse = (index: number): void => void this.byRow.add(index);
    const useRows = (): void => void (this.usesRows = true);
    const watchRow = (row: DocumentScope): DocumentScope => this.watch(row, this.byRow, this.scope);
    let watched: RowList | undefined;
    return {
      number: scope.number,
      count: scope.count,
      table: scope.table,
      place: scope.place,
      document,
      field(index) {
        fields.add(index);
        return scope.field(index);
      },
      get rows() {
        useRows();
        if (watched) return watched;
        const { rows } = scope;
        return (watched = { length: rows.length, at: (index) => ({ ...rows.at(index)!, onUse }) });
      },
      *eachRow() {
        useRows();
        for (const row of scope.eachRow()) yield watchRow(row);
      },
    };
  }
}
