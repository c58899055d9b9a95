import { quoted } from "../../core/diagnostics/index.js";
import { KeyIndex, NumberList, RowStore, hasEmptyCell, keyText } from "../../core/spill/index.js";
import { Projection, type Row, type Workspace } from "../../core/table/index.js";
import { LOOKALIKE_KEYS, optionsToMatch } from "../../core/values/index.js";
import { LooseKeyFilter } from "./loose-key-filter.js";

/**
 * Finds the rows of a table whose key differs from a given one only in case, white space or Unicode form. Unlike `NearMisses`, it
 * looks at every key, since an edit's result depends on it.
 */
export class NearKeys {
  private readonly filter = new LooseKeyFilter();
  private readonly given: KeyIndex;
  /** For each given key, the reference of the first such key in the table. */
  private readonly references: NumberList;
  private readonly met: RowStore;
  private readonly keyOnly: Projection;

  constructor(
    workspace: Workspace,
    private readonly key: readonly number[],
  ) {
    this.given = new KeyIndex(workspace, LOOKALIKE_KEYS);
    this.references = new NumberList(workspace);
    this.met = new RowStore(workspace);
    this.keyOnly = new Projection(workspace, key);
  }

  /** For each given row, before the table is read. */
  add(row: Row): void {
    this.filter.add(row, this.key);
    this.given.add(row, this.key);
  }

  /** For each row of the table. */
  see(row: Row): void {
    if (!this.filter.mayHave(row, this.key)) return;
    const id = this.given.find(row, this.key);
    if (id < 0 || this.references.get(id) !== 0 || hasEmptyCell(row, this.key)) return;
    this.references.set(id, this.met.add(this.keyOnly.of(row)));
  }

  /** For a given row that matched none: the table's nearly equal key, its line, and the options that would match it. */
  nearMatchOf(row: Row): { key: string; line: number; options: string } | undefined {
    const id = this.given.find(row, this.key);
    if (id < 0 || this.references.get(id) === 0) return undefined;
    const near = this.met.get(this.references.get(id));
    const text = keyText(near, [...this.key.keys()]);
    return { key: quoted(text), line: near.line, options: optionsToMatch(text, keyText(row, this.key)).join(" and ") };
  }
}
