// The aggregates whose result is the text of cells.
import { NumberList } from "../spill/index.js";
import type { Row, Workspace } from "../table/index.js";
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

/** Not in a store, which would grow with every row. */
export class LastCells implements CellState {
  private readonly texts: (string | undefined)[] = [];

  constructor(private readonly index: number) {}

  add(group: number, row: Row): void {
    this.texts[group] = row.ownText(this.index);
  }

  result(group: number): string {
    return this.texts[group] ?? "";
  }
}

/** Each cell is linked to the one before it in its group. Cells are numbered from 1, so that 0 ends a chain. */
export class CellLists implements CellState {
  private readonly texts: TextStore;
  private readonly references: NumberList;
  private readonly previous: NumberList;
  private readonly latest: NumberList;
  private count = 0;

  constructor(workspace: Workspace, index: number) {
    this.texts = new TextStore(workspace, index);
    this.references = new NumberList(workspace);
    this.previous = new NumberList(workspace);
    this.latest = new NumberList(workspace);
  }

  add(group: number, row: Row): void {
    const cell = ++this.count;
    this.references.set(cell, this.texts.addCell(row));
    this.previous.set(cell, this.latest.get(group));
    this.latest.set(group, cell);
  }

  result(group: number): string {
    const references: number[] = [];
    for (let cell = this.latest.get(group); cell !== 0; cell = this.previous.get(cell)) {
      references.push(this.references.get(cell));
    }
    return references
      .reverse()
      .map((reference) => this.texts.get(reference))
      .join(";");
  }
}
