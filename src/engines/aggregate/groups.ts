// Assigns rows to groups by the fields of `-g`.
import { KeyIndex, NearMisses, NumberList, RowStore } from "../../core/spill/index.js";
import {
  Projection,
  RowMaker,
  option,
  type Batch,
  type Header,
  type Row,
  type Table,
  type Workspace,
} from "../../core/table/index.js";
import { keyOptions, type KeyRules } from "../../core/values/index.js";

export const groupOptions = {
  group: option.fields({ short: "g", help: "Group the rows by this field" }),
  ...keyOptions,
};

/** The indexes of the fields that `-g` names, each once. */
export function groupFields(header: Header, names: readonly string[]): number[] {
  return [...new Set(names.map((name) => header.indexOf(name)))];
}

/** Each group's cells in their first spelling, and the line of that. */
export type GroupsPart = readonly { readonly cells: readonly string[]; readonly line: number }[];

/** Numbers the groups of a table 0, 1, 2, … in order of first appearance. With no fields there is always one group. */
export class Groups {
  size: number;
  private keys: KeyIndex;
  private nearMisses: NearMisses | undefined;
  private readonly keyCells: Projection;
  private readonly spellings: RowStore;
  private readonly references: NumberList;
  private maker: RowMaker | undefined;

  constructor(
    private readonly table: Table,
    private readonly workspace: Workspace,
    readonly fields: readonly number[],
    rules: KeyRules,
  ) {
    this.size = fields.length === 0 ? 1 : 0;
    this.keys = new KeyIndex(workspace, rules);
    this.nearMisses = new NearMisses(table.notes, rules);
    this.keyCells = new Projection(workspace, fields);
    this.spellings = new RowStore(workspace);
    this.references = new NumberList(workspace);
  }

  /** The rows of a batch, for a loop that will `add` them. */
  ahead(batch: Batch): Iterable<Row> {
    return this.keys.ahead(batch, this.fields);
  }

  /** The number of each row's group, or -1 where only `add` can tell. Undefined if `ahead` is the faster way. */
  findAll(batch: Batch): Int32Array | undefined {
    return this.fields.length === 0 ? new Int32Array(batch.length) : this.keys.findAll(batch, this.fields);
  }

  /** The number of the row's group. It is the old `size` if the group is new. */
  add(row: Row): number {
    if (this.fields.length === 0) return 0;
    const group = this.keys.add(row, this.fields);
    if (group === this.size) this.open(row);
    return group;
  }

  /** The group's cells in their first spelling. */
  key(group: number): string[] {
    return this.fields.length === 0 ? [] : this.spellings.get(this.references.get(group)).texts();
  }

  /** Gives the groups as plain data, and starts again with none. Near misses are left to the thread that merges. */
  take(): GroupsPart {
    if (this.fields.length === 0) return [{ cells: [], line: 0 }];
    const part = Array.from(this.spellings, (row) => ({ cells: row.texts(), line: row.line }));
    for (const store of [this.keys, this.spellings, this.references]) store.dispose();
    this.keys = new KeyIndex(this.workspace, this.keys.rules);
    this.nearMisses = undefined;
    this.size = 0;
    return part;
  }

  /** Returns the numbers that those groups have here. */
  merge(part: GroupsPart, linesBefore: number): number[] {
    const maker = (this.maker ??= new RowMaker(this.workspace, this.table.header.width));
    return part.map(({ cells, line }) => {
      const row = maker.make([], line && linesBefore + line);
      row.backing.file = this.table.name;
      this.fields.forEach((field, at) => row.set(field, cells[at]!));
      return this.add(row);
    });
  }

  private open(row: Row): void {
    this.nearMisses?.see(row, this.fields);
    this.references.set(this.size++, this.spellings.add(this.keyCells.of(row)));
  }
}
