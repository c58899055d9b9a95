import type { RowSource } from "../../core/table/index.js";

/** A copy of `source` that gets its batches from `next`. */
export function withBatches(source: RowSource, next: RowSource["next"]): RowSource {
  return { header: source.header, hasHeader: source.hasHeader, facts: source.facts?.bind(source), next };
}
