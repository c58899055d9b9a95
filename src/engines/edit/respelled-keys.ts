import { MAX_KEYS, NearMisses, RowStore, hasEmptyCell } from "../../core/spill/index.js";
import type { Context, Row } from "../../core/table/index.js";
import type { KeyRules } from "../../core/values/index.js";

/** Notes a new row whose key the table has in another spelling. `7` beside `007` may well be meant, so it is no error. */
export class RespelledKeys {
  private readonly offered: NearMisses;
  private readonly inserted: NearMisses;
  /** The table's rows that are near a given key. Whether that key is new shows only at the end. */
  private readonly suspects: RowStore;

  constructor(
    { notes, options, workspace }: Context<KeyRules>,
    private readonly key: readonly number[],
    private readonly givenKey: readonly number[],
  ) {
    this.offered = new NearMisses(notes, options);
    this.inserted = new NearMisses(notes, options);
    this.suspects = new RowStore(workspace);
  }

  /** For each given row, before the table is read. */
  offer(row: Row): void {
    this.offered.remember(row, this.givenKey);
  }

  /** For each row of the table that no given row matches. */
  pass(row: Row): void {
    if (this.suspects.length < MAX_KEYS && this.offered.mayBeNear(row, this.key)) this.suspects.add(row);
  }

  insert(row: Row): void {
    if (this.suspects.length > 0 && !hasEmptyCell(row, this.givenKey)) this.inserted.remember(row, this.givenKey);
  }

  note(): void {
    this.inserted.compareAll(this.suspects, this.key);
  }
}
