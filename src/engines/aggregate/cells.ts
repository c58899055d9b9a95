// The aggregates whose result is the text of cells.
import { NumberList, TEXTS, ValueList } from "../../core/spill/index.js";
import type { Row, Workspace } from "../../core/table/index.js";
import { JoinedCells } from "../cells/joined-cells.js";
import { TextStore } from "./text-store.js";

export interface CellState {
  /** The row's cell is not missing. */
  add(group: number, row: Row): void;
  result(group: number): string;
}

export class FirstCells implements CellState {
  private readonly texts: TextStore;
  private readonly references: NumberList;

  constructor(workspace: Workspace, index: number) {
    this.texts = new TextStore(workspace, index);
    this.references = new NumberList(workspace);
  }

  add(group: number, row: Row): void {
    if (this.references.get(group) === 0) this.references.set(group, this.texts.addCell(row));
  }

  result(group: number): string {
    return this.texts.get(this.references.get(group));
  }
}

export class LastCells implements CellState {
  private readonly texts: ValueList<string>;

  constructor(
    workspace: Workspace,
    private readonly index: number,
  ) {
    this.texts = new ValueList(workspace, TEXTS);
  }

  add(group: number, row: Row): void {
    this.texts.set(group, row.ownText(this.index));
  }

  result(group: number): string {
    return this.texts.get(group) ?? "";
  }
}

/** Each cell is linked to the next in its group. Cells are numbered from 1, so that 0 ends a chain. */
export class CellLists implements CellState {
  private readonly texts: TextStore;
  private readonly joined: JoinedCells;
  private readonly references: NumberList;
  private readonly next: NumberList;
  private readonly first: NumberList;
  private readonly latest: NumberList;
  private count = 0;

  constructor(workspace: Workspace, index: number, name: string) {
    this.texts = new TextStore(workspace, index);
    this.joined = new JoinedCells(workspace, { index, name }, ";");
    this.references = new NumberList(workspace);
    this.next = new NumberList(workspace);
    this.first = new NumberList(workspace);
    this.latest = new NumberList(workspace);
  }

  add(group: number, row: Row): void {
    this.joined.measure(group, row);
    const cell = ++this.count;
    const before = this.latest.get(group);
    this.references.set(cell, this.texts.addCell(row));
    if (before === 0) this.first.set(group, cell);
    else this.next.set(before, cell);
    this.latest.set(group, cell);
  }

  result(group: number): string {
    return this.joined.join(this.cellsOf(group));
  }

  private *cellsOf(group: number): Generator<string> {
    for (let cell = this.first.get(group); cell !== 0; cell = this.next.get(cell))
      yield this.texts.get(this.references.get(cell));
  }
}
