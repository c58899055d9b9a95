import type { RowSource } from "../../core/table/index.js";

/** `source`, with its batches from somewhere else. */
export function withBatches(source: RowSource, next: RowSource["next"]): RowSource {
  return { header: source.header, hasHeader: source.hasHeader, facts: source.facts?.bind(source), next };
}
