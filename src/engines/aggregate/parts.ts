// Merges the partial aggregates of worker threads into those of the main thread.
import type { Parts } from "../../core/table/index.js";
import type { Aggregates, AggregatesPart } from "./aggregates.js";
import type { Groups, GroupsPart } from "./groups.js";
import type { AggregateSpec } from "./specs.js";

/** These depend on the order of all cells. */
const IN_ORDER = ["first", "last", "mode", "list"];

/** Whether the state of some rows can be added to that of others. */
export function isMergeable(spec: Pick<AggregateSpec, "function">): boolean {
  return !IN_ORDER.includes(spec.function);
}

export function groupParts(groups: Groups, aggregates: Aggregates): Parts<[GroupsPart, AggregatesPart]> {
  return {
    take() {
      const count = groups.size;
      const part: [GroupsPart, AggregatesPart] = [groups.take(), aggregates.take(count)];
      return aggregates.hasSeveralCurrencies ? undefined : part;
    },
    wantsMoreRows: () => groups.wantsMoreRows,
    merge: ([keys, states], linesBefore) => aggregates.merge(states, groups.merge(keys, linesBefore), linesBefore),
  };
}
