import { NumberList, RowStore } from "../../core/spill/index.js";
import type { Header, Row, Workspace } from "../../core/table/index.js";
import { toTemplateRow } from "./scopes.js";
import type { RowList } from "./template.js";

/** Stores rows in input order within `--memory`. The rows of each group form a linked list. */
export class StoredRows {
  /** The fields of `--group`. */
  keyFields: readonly number[] = [];
  groupCount = 0;
  readonly store: RowStore;
  private readonly references: NumberList;
  /** The position of the next row in each row's group. 0 ends a list, since row 0 never follows another. */
  private readonly following: NumberList;
  private readonly firstOfGroup: NumberList;
  private readonly lastOfGroup: NumberList;
  private listed: RowList | undefined;

  constructor(
    readonly header: Header,
    workspace: Workspace,
  ) {
    this.store = new RowStore(workspace);
    this.references = new NumberList(workspace);
    this.following = new NumberList(workspace);
    this.firstOfGroup = new NumberList(workspace);
    this.lastOfGroup = new NumberList(workspace);
  }

  /** Groups are numbered from 0 in order of first appearance. */
  add(row: Row, group: number): void {
    const position = this.store.length;
    this.references.set(position, this.store.add(row));
    if (group === this.groupCount) this.firstOfGroup.set(this.groupCount++, position);
    else this.following.set(this.lastOfGroup.get(group), position);
    this.lastOfGroup.set(group, position);
  }

  /** The row is valid until the next call. */
  at(position: number): Row {
    return this.store.get(this.references.get(position));
  }

  *positions(group: number): Iterable<number> {
    if (this.store.length === 0) return;
    let position = this.firstOfGroup.get(group);
    do yield position;
    while ((position = this.following.get(position)) !== 0);
  }

  /** The rows at these positions, which are in order. */
  list(positions: () => Iterable<number>): RowList {
    let length = 0;
    for (const each = positions()[Symbol.iterator](); !each.next().done;) length++;
    if (length === this.store.length) return { ...this.table };
    const listed = new Uint32Array(length);
    let index = 0;
    for (const position of positions()) listed[index++] = position;
    return { length, at: (index) => toTemplateRow(this.at(listed[index]!)) };
  }

  get table(): RowList {
    return (this.listed ??= { length: this.store.length, at: (index) => toTemplateRow(this.at(index)) });
  }
}
