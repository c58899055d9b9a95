// Each thread has its own heap, so rows are sent as a packed batch: their bytes, with their lines and origins.
import { Region, bytes, intAt, kernel } from "../../core/kernel/index.js";
import { PackedRowView, packedSize } from "../../core/spill/packed-rows.js";
import { RowBuffer, type Batch, type Row, type Workspace } from "../../core/table/index.js";
import { refuseUnknownCells } from "../../core/table/unknown-cells.js";

export class BatchPacker {
  size = 0;
  private readonly region: Region;

  constructor(workspace: Workspace) {
    this.region = workspace.own(new Region());
  }

  add(row: Row): void {
    const { region } = this;
    const end = kernel.packRow(row.at, row.width, region.at + this.size, region.at + region.size);
    if (end !== 0) return void (this.size = end - region.at);
    region.reserve(this.size + packedSize(row), this.size);
    this.add(row);
  }

  /** Returns a packed copy of the rows added so far and those of `batch`. */
  take(batch?: Batch): Uint8Array {
    for (const row of batch ?? []) this.add(row);
    const packed = Buffer.from(bytes.subarray(this.region.at, this.region.at + this.size));
    this.size = 0;
    refuseUnknownCells(packed);
    return packed;
  }
}

export class BatchUnpacker {
  private readonly region: Region;
  private readonly view: PackedRowView;
  private readonly rows: RowBuffer;

  constructor(workspace: Workspace, width: number, file: string | undefined) {
    this.region = workspace.own(new Region());
    this.view = workspace.own(new PackedRowView());
    this.rows = workspace.own(new RowBuffer(width, file));
  }

  /** The batch lasts until the next call. */
  unpack(packed: Uint8Array): Batch {
    const { region, view, rows } = this;
    rows.clear();
    region.reserve(packed.length);
    bytes.set(packed, region.at);
    for (let at = region.at; at < region.at + packed.length; at += intAt(at)) rows.add(view.show(at));
    return rows.batch();
  }
}
