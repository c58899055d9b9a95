// The public types of `connect`.
import type { CommonOptions, InputOptions } from "../../generated/option-types.js";

/** A folder or a file, a list of them, or files by the names of their tables. */
export type Tables = string | URL | readonly (string | URL)[] | Readonly<Record<string, string | URL>>;

export interface ConnectOptions extends CommonOptions, InputOptions {
  /** Make every column VARCHAR, so that no cell is respelled. */
  text?: boolean;
  /** Keep each file that `run` changes under its name plus this. */
  inplaceBackupExt?: string;
}

/** Fills a `?`, and never becomes SQL. */
export type Parameter = string | number | bigint | boolean | Date | null;

export interface Statement<Item = Record<string, string>> {
  all(...parameters: Parameter[]): Promise<Item[]>;
  /** The rows as they were at the call, in constant memory. The loop may run other statements. */
  iterate(...parameters: Parameter[]): Promise<AsyncIterableIterator<Item>> & AsyncIterable<Item>;
  /** Changes the files, under their locks. `changes` counts the rows that were inserted, updated or deleted. */
  run(...parameters: Parameter[]): Promise<{ changes: number }>;
}

export interface Database {
  /** `Item` is what you expect of the rows. It is not checked. */
  prepare<Item = Record<string, string>>(sql: string): Statement<Item>;
  /** Waits for the calls that were made, and frees the tables. */
  close(): Promise<void>;
}
