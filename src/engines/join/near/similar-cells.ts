// `--similar`. Each different text of RIGHT is indexed once, however many rows and keys have it.
import { KeyBytes, KeyIndex, NumberList } from "../../../core/spill/index.js";
import { computedField, type Row, type Workspace } from "../../../core/table/index.js";
import { foldText } from "../../../core/values/index.js";
import { SimilarTexts } from "../../similar/similar-texts.js";
import type { NearCondition } from "./condition.js";

/** An entry is a text under one `--on` key. Entries are numbered from 1, and linked backwards, as rows are. */
const [TEXT, LAST_ROW, EARLIER_ENTRY, ENTRY_SIZE] = [0, 1, 2, 3];
const [LAST_ENTRY, ENTRY_COUNT, KEY_SIZE] = [0, 1, 2];

/** A cell with nothing but space matches nothing. */
export class SimilarCells implements NearCondition {
  readonly added = { field: computedField("similarity"), cell: (distance: number) => this.cells.get(distance)! };
  /** Subtracting a distance from 1 again would not always give the digits that `similarity` does. */
  private readonly cells = new Map<number, string>();
  private readonly index: SimilarTexts;
  private readonly texts: KeyIndex;
  private readonly entryNumbers: KeyIndex;
  private readonly bytes: KeyBytes;
  private readonly entries: NumberList;
  private readonly keys: NumberList;
  private readonly earlierRows: NumberList;

  constructor(
    workspace: Workspace,
    private readonly leftField: number,
    private readonly rightField: number,
    least: number,
  ) {
    this.index = new SimilarTexts(workspace, least);
    this.texts = new KeyIndex(workspace);
    this.entryNumbers = new KeyIndex(workspace);
    this.bytes = new KeyBytes(workspace);
    this.entries = new NumberList(workspace);
    this.keys = new NumberList(workspace);
    this.earlierRows = new NumberList(workspace);
  }

  add(row: Row, number: number, key: number): void {
    const { bytes, entries, keys, index } = this;
    const text = foldText(row.text(this.rightField));
    if (text === "") return;
    bytes.clear().text(text);
    const id = this.texts.addBytes(bytes.at, bytes.length);
    if (id === index.size) index.add(text);
    bytes.clear().number(key).number(id);
    const entry = 1 + this.entryNumbers.addBytes(bytes.at, bytes.length);
    const at = ENTRY_SIZE * entry;
    const earlierRow = entries.get(at + LAST_ROW);
    this.earlierRows.set(number, earlierRow);
    entries.set(at + LAST_ROW, number);
    if (earlierRow !== 0) return;
    entries.set(at + TEXT, id);
    entries.set(at + EARLIER_ENTRY, keys.get(KEY_SIZE * key + LAST_ENTRY));
    keys.set(KEY_SIZE * key + LAST_ENTRY, entry);
    keys.increase(KEY_SIZE * key + ENTRY_COUNT, 1);
  }

  candidates(left: Row, key: number, found: (number: number, distance: number) => void): void {
    const { bytes, entries, keys, index, cells } = this;
    const text = foldText(left.text(this.leftField));
    if (text === "") return;
    const visit = (id: number, similarity: number): void => {
      bytes.clear().number(key).number(id);
      const entry = 1 + this.entryNumbers.findBytes(bytes.at, bytes.length);
      if (!cells.has(1 - similarity)) cells.set(1 - similarity, String(similarity));
      for (let row = entries.get(ENTRY_SIZE * entry + LAST_ROW); row !== 0; row = this.earlierRows.get(row)) {
        found(row, 1 - similarity);
      }
    };
    if (keys.get(KEY_SIZE * key + ENTRY_COUNT) > index.fewTexts) return index.find(text, visit);
    const ids: number[] = [];
    for (let entry = keys.get(KEY_SIZE * key + LAST_ENTRY); entry !== 0;) {
      ids.push(entries.get(ENTRY_SIZE * entry + TEXT));
      entry = entries.get(ENTRY_SIZE * entry + EARLIER_ENTRY);
    }
    index.findAmong(ids, text, visit);
  }
}
