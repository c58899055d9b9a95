import type { Field, Row } from "../../../core/table/index.js";

/**
 * A near condition with an index of its own, such as `--similar`. It proposes the candidates, and the join tests
 * `--on`, `--within` and `--as-of` on them. Rows have the fields of their inputs, and RIGHT's are numbered from 1.
 */
export interface NearCondition {
  /** Gets each row of RIGHT that can match, in order, with the number of its `--on` key. */
  add(row: Row, number: number, key: number): void;
  /** Calls `found` once for each added row that passes, in any order, with a distance from 0 to 1 for `--once`. */
  candidates(left: Row, key: number, found: (number: number, distance: number) => void): void;
  /** A last field of the result, and its cell for a pair at that distance. */
  readonly added: { readonly field: Field; cell(distance: number): string };
}
