// Turns records of named values, such as JSON objects, into rows.
import { quoted } from "../../../core/diagnostics/index.js";
import type { Cell } from "../../../core/table/index.js";
import type { ReadSetup } from "../contract.js";
import { checkWidth } from "./errors.js";
import { trimmed } from "./parse.js";

/** A name, and its fields: more than one if a record has it twice. */
export interface Key {
  readonly name: string;
  readonly indexes: number[];
  /** The last record that had it, and how often. */
  record: number;
  uses: number;
}

/** Lays out records of named values. The fields are all names of all records, in the order first seen. */
export class KeyedFields {
  readonly names: string[] = [];
  private readonly keys = new Map<string, Key>();
  private record = 0;
  private cells: Cell[] = [];

  /** `repeated` completes the warning for a name that a record has twice. */
  constructor(
    private readonly setup: ReadSetup,
    private readonly repeated: string,
  ) {}

  key(given: string): Key {
    const name = this.setup.options.trim ? trimmed(given) : given;
    let key = this.keys.get(name);
    if (!key) this.keys.set(name, (key = { name, indexes: [], record: -1, uses: 0 }));
    return key;
  }

  /** The field for this record's next value of that key. */
  place(key: Key, line: number): number {
    const use = key.record === this.record ? key.uses : 0;
    key.record = this.record;
    key.uses = use + 1;
    if (use === key.indexes.length) {
      const { name: file, notes } = this.setup;
      checkWidth(this.setup, this.names.length + 1, line);
      if (use > 0) notes.warn(`${quoted(key.name)} ${this.repeated}`, { file, line }, "repeated name");
      key.indexes.push(this.names.push(key.name) - 1);
    }
    return key.indexes[use]!;
  }

  nextRecord(): void {
    this.record++;
  }

  set(name: string, value: Cell, line: number): void {
    this.cells[this.place(this.key(name), line)] = value;
  }

  /** Ends the record, and gives the cells that were `set` by the position of their names. */
  take(): Cell[] {
    const { cells } = this;
    this.cells = [];
    this.nextRecord();
    return cells;
  }
}
