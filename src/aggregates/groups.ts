import { KeyIndex, NearMisses, NumberList, RowStore } from "../spill/index.js";
import { Projection, option, type Batch, type Header, type Row, type Table, type Workspace } from "../table/index.js";
import { keyOptions, type KeyRules } from "../values/index.js";

export const groupOptions = {
  group: option.fields({ short: "g", help: "Group the rows by this field" }),
  ...keyOptions,
};

/** The indexes of the fields that `-g` names, each once. */
export function groupFields(header: Header, names: readonly string[]): number[] {
  return [...new Set(names.map((name) => header.indexOf(name)))];
}

/** Numbers the groups of a table 0, 1, 2, … in order of first appearance. With no fields there is always one group. */
export class Groups {
  size: number;
  private readonly keys: KeyIndex;
  private readonly nearMisses: NearMisses;
  private readonly keyCells: Projection;
  private readonly spellings: RowStore;
  private readonly references: NumberList;

  constructor(
    table: Table,
    workspace: Workspace,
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

  private open(row: Row): void {
    this.nearMisses.see(row, this.fields);
    this.references.set(this.size++, this.spellings.add(this.keyCells.of(row)));
  }
}
