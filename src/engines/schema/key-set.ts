import { KeyIndex } from "../../core/spill/index.js";
import { RowMaker, type Row, type Workspace } from "../../core/table/index.js";
import { keyOf, readEitherWay, type CellType } from "./cell-type.js";

/** A set of keys within `--memory`. They are equal by value, so 7 and 007 are one integer but two strings. */
export class KeySet {
  private readonly keys: KeyIndex;
  private readonly maker: RowMaker;
  private readonly allFields: readonly number[];

  constructor(
    workspace: Workspace,
    private readonly types: readonly CellType[],
  ) {
    this.keys = new KeyIndex(workspace);
    this.maker = new RowMaker(workspace, types.length);
    this.allFields = types.map((_, at) => at);
  }

  /** Says whether the key is new. */
  add(row: Row, indexes: readonly number[]): boolean {
    const known = this.keys.size;
    return this.keys.add(this.keyIn(row, indexes), this.allFields) === known;
  }

  has(row: Row, indexes: readonly number[]): boolean {
    return this.keys.find(this.keyIn(row, indexes), this.allFields) >= 0;
  }

  dispose(): void {
    this.keys.dispose();
  }

  private keyIn(row: Row, indexes: readonly number[]): Row {
    const cells = this.types.map((type, at) => {
      const cell = row.text(indexes[at]!);
      const value = readEitherWay(type, cell);
      return value === undefined ? cell : keyOf(type, value);
    });
    return this.maker.make(cells);
  }
}
