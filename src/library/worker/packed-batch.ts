// Each thread has a heap of its own, so rows cross as a parcel: the bytes of packed rows, with their lines and origins.
import { Region, bytes, intAt, kernel } from "../../core/kernel/index.js";
import { PackedRowView, packedSize } from "../../core/spill/packed-rows.js";
import { RowBuffer, type Batch, type Row, type Workspace } from "../../core/table/index.js";
import { refuseUnknownCells } from "../../core/table/unknown-cells.js";

export class ParcelPacker {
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

  /** The rows so far, and those of `batch`, in bytes of their own. */
  take(batch?: Batch): Uint8Array {
    for (const row of batch ?? []) this.add(row);
    const parcel = Buffer.from(bytes.subarray(this.region.at, this.region.at + this.size));
    this.size = 0;
    refuseUnknownCells(parcel);
    return parcel;
  }
}

export class ParcelOpener {
  private readonly region: Region;
  private readonly view: PackedRowView;
  private readonly rows: RowBuffer;

  constructor(workspace: Workspace, width: number, file: string | undefined) {
    this.region = workspace.own(new Region());
    this.view = workspace.own(new PackedRowView());
    this.rows = workspace.own(new RowBuffer(width, file));
  }

  /** The batch lasts until the next call. */
  open(parcel: Uint8Array): Batch {
    const { region, view, rows } = this;
    rows.clear();
    region.reserve(parcel.length);
    bytes.set(parcel, region.at);
    for (let at = region.at; at < region.at + parcel.length; at += intAt(at)) rows.add(view.show(at));
    return rows.batch();
  }
}
