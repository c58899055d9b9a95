// Remembers which JSON types a field had, since its cells are only text.
import { JsonForm, bytes, kernel } from "../../../core/kernel/index.js";
import { computedField, type Field } from "../../../core/table/index.js";
import { OPEN_ARRAY, OPEN_OBJECT } from "./scanner.js";
import type { Values } from "./values.js";

/** Past this many characters of strings that look like other values, a field of mixed types is all strings. */
const MAX_LOOKALIKES = 16_384;
/** An integer of this length may be past 2^53. */
const LONG = 16;

function isLongInteger(start: number, end: number): boolean {
  if (end - start < LONG) return false;
  for (let at = bytes[start] === 0x2d ? start + 1 : start; at < end; at++)
    if ((bytes[at]! - 0x30) >>> 0 > 9) return false;
  return true;
}

export class StoredTypes {
  private hasStrings = false;
  private hasNumbers = false;
  private hasBooleans = false;
  /** Arrays, objects and long integers, which would be written as strings if they came from CSV. */
  private hasOthers = false;
  private readonly lookalikes = new Set<string>();
  private lookalikeSize = 0;

  /** Takes note of the last cell. */
  see(values: Values): void {
    const { start, end } = values;
    if (start === 0) return;
    const first = bytes[start]!;
    const isOther = first === OPEN_ARRAY || first === OPEN_OBJECT || isLongInteger(start, end);
    if (values.isString) {
      this.hasStrings = true;
      if (this.lookalikeSize > MAX_LOOKALIKES || start === end) return;
      if (isOther || kernel.jsonForm(start, end) !== JsonForm.string) this.addLookalike(values.text());
    } else {
      this.hasOthers ||= isOther;
      this.hasNumbers ||= first <= 0x39;
      this.hasBooleans ||= first === 0x74 || first === 0x66;
    }
  }

  field(name: string): Field {
    const { hasStrings, hasNumbers, hasBooleans, hasOthers, lookalikes } = this;
    const field = hasNumbers ? computedField(name) : { name };
    if (!hasStrings && !hasOthers && !(hasNumbers && hasBooleans)) return field;
    const isMixed = (hasNumbers || hasBooleans || hasOthers) && this.lookalikeSize <= MAX_LOOKALIKES;
    return isMixed
      ? { ...field, storedAs: "json", ...(lookalikes.size > 0 && { lookalikes }) }
      : { ...field, storedAs: "string" };
  }

  private addLookalike(text: string): void {
    if (!this.lookalikes.has(text)) this.lookalikeSize += text.length;
    this.lookalikes.add(text);
  }
}
