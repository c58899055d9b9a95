// The inputs of a command that knows its tables by name, opens only those it needs, and may change several.
import type { Row } from "./row.js";
import type { Table } from "./table.js";

export interface TableSource {
  /** Its own name first, then any other. */
  readonly names: readonly string[];
  /** Whether an argument names this very file, and not its folder or stdin. */
  readonly isNamedFile: boolean;
  /** Differs whenever the file has changed. Undefined if that cannot be told. */
  version(): string | undefined;
  /**
   * May be called once. When rows are first wanted, `used` gives for each field up to the last that matters its index,
   * or else -1. A row may lack the other cells.
   */
  open(used: () => readonly number[]): Promise<Table>;
}

export interface TableContent {
  readonly names: readonly string[];
  /** Batches of rows. A row that has the place of an old one keeps that record's bytes where it can. */
  readonly rows: AsyncIterable<Iterable<Row>>;
}

/** The changes reach the files together, when the command has succeeded. */
export interface Database {
  readonly sources: readonly TableSource[];
  /** Whether `--inplace` lets the command change tables. */
  readonly isWritable: boolean;
  /** Whether an empty cell may be a string, as with `--null`. */
  readonly tellsNull: boolean;
  /** Ignores letter case. Throws if several files have the name. */
  find(name: string): TableSource | undefined;
  /** Call it once and first, with all tables that may be changed, made or dropped. */
  lock(names: readonly string[]): Promise<void>;
  rewrite(source: TableSource, content: TableContent): Promise<void>;
  create(name: string, content: TableContent): Promise<void>;
  rename(source: TableSource, name: string): void;
  drop(source: TableSource): void;
  /** Makes a private folder, which is removed however the run ends. */
  tempFolder(): string;
}
