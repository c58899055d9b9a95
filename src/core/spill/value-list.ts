import { RowMaker, type Workspace } from "../table/index.js";
import { LatestRows } from "./latest-rows.js";

/** Most tables have fewer groups than this, and so never pay for encoding values as text. */
export const RESIDENT_IDS = 8192;
const RESIDENT_LENGTH = 512;

/** How values are kept as text. */
export interface Codec<Value> {
  encode(value: Value): string;
  decode(text: string): Value;
}

export const TEXTS: Codec<string> = { encode: (text) => text, decode: (text) => text };

/** A value for each of the ids 0, 1, 2, …, which may be replaced any number of times, within `--memory`. */
export class ValueList<Value> {
  private resident: (Value | undefined)[] = [];
  private stored: { readonly rows: LatestRows; readonly maker: RowMaker } | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly codec: Codec<Value>,
  ) {}

  get(id: number): Value | undefined {
    const value = this.resident[id];
    if (value !== undefined || !this.stored) return value;
    const row = this.stored.rows.get(id);
    return row && this.codec.decode(row.ownText(0));
  }

  set(id: number, value: Value | undefined): void {
    if (id < RESIDENT_IDS) {
      const isLong = typeof value === "string" && value.length > RESIDENT_LENGTH;
      this.resident[id] = isLong ? undefined : value;
      if (!isLong && value !== undefined) return;
    }
    if (value === undefined) return this.stored?.rows.delete(id);
    const { workspace } = this;
    const { rows, maker } = (this.stored ??= { rows: new LatestRows(workspace), maker: new RowMaker(workspace, 1) });
    rows.set(id, maker.make([this.codec.encode(value)]));
  }

  clear(): void {
    this.resident = [];
    this.stored?.rows.clear();
  }
}
