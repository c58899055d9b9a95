import type { Workspace } from "../table/index.js";
import { Decimal } from "../values/index.js";
import { NumberList } from "./number-list.js";
import { RESIDENT_IDS, ValueList, type Codec } from "./value-list.js";

const AS_TEXT: Codec<Decimal> = { encode: (value) => value.toFixed(), decode: (text) => Decimal.of(text) };
const LOW_BITS = 52;
const SHIFT = BigInt(LOW_BITS);

/** A `ValueList` of decimals. Where that would store text, this stores up to 31 digits as numbers, which is quicker. */
export class DecimalList {
  private readonly others: ValueList<Decimal>;
  /** Three for each id: one more than the scale, or 0 for a value in `others`, then the high and the low units. */
  private readonly packed: NumberList;

  constructor(workspace: Workspace) {
    this.others = new ValueList(workspace, AS_TEXT);
    this.packed = new NumberList(workspace);
  }

  get(id: number): Decimal | undefined {
    const { packed } = this;
    const at = 3 * (id - RESIDENT_IDS);
    const scale = at < 0 ? -1 : packed.get(at) - 1;
    if (scale < 0) return this.others.get(id);
    return new Decimal((BigInt(packed.get(at + 1)) << SHIFT) + BigInt(packed.get(at + 2)), scale);
  }

  set(id: number, value: Decimal | undefined): void {
    const { packed } = this;
    const at = 3 * (id - RESIDENT_IDS);
    if (at < 0) return this.others.set(id, value);
    const high = value ? Number(value.units >> SHIFT) : NaN;
    if (!value || !Number.isSafeInteger(high)) {
      // Setting a zero that is already there would only grow the list.
      if (packed.get(at) !== 0) packed.set(at, 0);
      return this.others.set(id, value);
    }
    packed.set(at, value.scale + 1);
    packed.set(at + 1, high);
    packed.set(at + 2, Number(BigInt.asUintN(LOW_BITS, value.units)));
  }

  clear(): void {
    this.others.clear();
    this.packed.dispose();
  }
}
