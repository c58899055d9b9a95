import { bytes } from "../../core/kernel/index.js";
import type { KeyBytes } from "../../core/spill/index.js";

/** A copy of a key, one character a byte, so that `<` orders it as the sorter would. */
export function keyString({ at, length }: KeyBytes): string {
  return bytes.toString("latin1", at, at + length);
}
