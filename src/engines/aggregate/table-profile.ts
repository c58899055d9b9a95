// Computes the statistics of each field of a table.
import { KeyBytes, RowSorter } from "../../core/spill/index.js";
import { RowMaker, Workspace, type Batch, type Parts, type Table } from "../../core/table/index.js";
import { FieldProfile, type ProfilePart } from "./field-profile.js";
import { keepsNumbers } from "./specs.js";

/** How many fields are profiled side by side. Functions that keep cells need buffers for each field. */
const MAX_AT_ONCE = { keepingCells: 128, keepingNumbers: 4096 };
/** A wider table is profiled in bands of this many fields. */
const BAND = 32;
/** What a band may take, even if the waiting cells hold all of the budget. */
const MIN_MEMORY = 4 * 2 ** 20;

/** The profiles of some fields of a table. */
interface TableProfile {
  add(batch: Batch): void;
  /** Call it once, after the last batch. A profile lasts until the next is asked for. */
  fields(): Iterable<FieldProfile>;
  readonly parts?: Parts<ProfilePart[]>;
}

export function profileTable(
  table: Table,
  workspace: Workspace,
  indexes: readonly number[],
  functions: readonly string[],
): TableProfile {
  const keepsCells = !functions.every(keepsNumbers);
  if (indexes.length > MAX_AT_ONCE[keepsCells ? "keepingCells" : "keepingNumbers"])
    return new BandedProfile(table, workspace, indexes, functions);
  const profiles = indexes.map((index) => new FieldProfile(table, workspace, index, functions));
  return {
    add(batch) {
      // A field at a time keeps that field's state in the processor's cache.
      const groups = new Int32Array(batch.length);
      for (const profile of profiles) profile.addBatch(groups, batch);
    },
    fields: () => profiles,
    parts: {
      take() {
        const parts = profiles.map((profile) => profile.take());
        return parts.every((part) => part !== undefined) ? parts : undefined;
      },
      merge: (parts) => parts.forEach((part, at) => profiles[at]!.merge(part)),
    },
  };
}

/** Cuts the rows into bands of fields, which wait within `--memory`, and profiles one band after the other. */
class BandedProfile implements TableProfile {
  private readonly bands: number[][] = [];
  private readonly pieces: RowSorter;
  private readonly key: KeyBytes;
  private readonly maker: RowMaker;
  private rowCount = 0;

  constructor(
    private readonly table: Table,
    private readonly workspace: Workspace,
    indexes: readonly number[],
    private readonly functions: readonly string[],
  ) {
    for (let at = 0; at < indexes.length; at += BAND) this.bands.push(indexes.slice(at, at + BAND));
    this.pieces = new RowSorter(workspace);
    this.key = new KeyBytes(workspace);
    this.maker = new RowMaker(workspace, BAND);
  }

  add(batch: Batch): void {
    this.rowCount += batch.length;
    this.bands.forEach((band, number) => {
      const piece = this.maker.make([]);
      const key = this.key.clear().number(number);
      for (const row of batch) {
        piece.backing.file = row.backing.file;
        piece.setPlace(row.line, row.origin);
        for (let at = 0; at < band.length; at++) piece.point(at, row.start(band[at]!), row.end(band[at]!));
        this.pieces.add(piece, key);
      }
    });
  }

  *fields(): Generator<FieldProfile> {
    const { table, workspace } = this;
    const pieces = this.pieces[Symbol.iterator]();
    // A profile reads its cell where the table has it.
    const row = new RowMaker(workspace, table.header.width).make([]);
    for (const band of this.bands) {
      const own = workspace.own(new Workspace(Math.max(MIN_MEMORY, workspace.budget / 4)));
      const profiles = band.map((index) => new FieldProfile(table, own, index, this.functions));
      for (let count = 0; count < this.rowCount; count++) {
        const piece = pieces.next().value;
        row.backing.file = piece.file;
        row.setPlace(piece.line, piece.origin);
        for (let at = 0; at < band.length; at++) {
          row.point(band[at]!, piece.start(at), piece.end(at));
          profiles[at]!.add(row);
        }
      }
      yield* profiles;
      own.dispose();
    }
    // A merge frees its memory only when it runs to the end.
    pieces.next();
  }
}
