import { quoted, type Cell } from "../../table/index.js";
import type { ReadSetup } from "../formats.js";
import { checkWidth } from "./faults.js";
import { trimmed } from "./parse.js";

/** Lays out records of named values. The fields are all names of all records, in the order first seen. */
export class KeyedFields {
  readonly names: string[] = [];
  private readonly indexesOf = new Map<string, number[]>();
  private readonly uses = new Map<string, number>();
  private cells: Cell[] = [];

  /** `repeated` completes the warning for a name that a record has twice. */
  constructor(
    private readonly setup: ReadSetup,
    private readonly repeated: string,
  ) {}

  set(key: string, value: Cell, line: number): void {
    const { name: file, options, notes } = this.setup;
    const name = options.trim ? trimmed(key) : key;
    const indexes = this.indexesOf.get(name) ?? [];
    const use = this.uses.get(name) ?? 0;
    if (use === indexes.length) {
      checkWidth(this.setup, this.names.length + 1, line);
      if (use > 0) notes.warn(`${quoted(name)} ${this.repeated}`, { file, line }, "repeated name");
      indexes.push(this.names.push(name) - 1);
      this.indexesOf.set(name, indexes);
    }
    this.uses.set(name, use + 1);
    this.cells[indexes[use]!] = value;
  }

  /** Ends the record, and gives its cells by the position of their names. */
  take(): Cell[] {
    const { cells } = this;
    this.cells = [];
    this.uses.clear();
    return cells;
  }
}
