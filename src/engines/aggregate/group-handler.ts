// Adds rows to their groups, merges the groups of worker threads, and writes the results.
import { MAX_KEYS } from "../../core/spill/index.js";
import type { Handler, Output, Parts, Workspace } from "../../core/table/index.js";
import type { Aggregates, AggregatesPart } from "./aggregates.js";
import type { Groups, GroupsPart } from "./groups.js";
import type { SpilledGroups } from "./partitions/spilled-groups.js";
import { keepsNumbers, type AggregateSpec } from "./specs.js";
import { writeGroups } from "./write-groups.js";

/** Once groups have spilled, memory keeps only as many as the processor's cache can serve. */
const CACHED_GROUPS = 100_000;

export function groupHandler(
  out: Output,
  workspace: Workspace,
  groups: Groups,
  aggregates: Aggregates,
  specs: readonly AggregateSpec[],
): Handler {
  let maySpill = specs.every((spec) => keepsNumbers(spec.function));
  let spilled: SpilledGroups | undefined;

  /** The notes on near misses and the error for a second currency need the earlier groups at hand. */
  function isSpillDue(): boolean {
    const isCrowded = groups.isFull || (spilled !== undefined && groups.size >= CACHED_GROUPS);
    return isCrowded && maySpill && groups.size >= MAX_KEYS && !aggregates.hasCurrency;
  }

  async function startSpilling(): Promise<void> {
    const { SpilledGroups } = await import("./partitions/spilled-groups.js");
    (spilled = new SpilledGroups(workspace, groups, aggregates)).spill();
  }

  const parts: Parts<[GroupsPart, AggregatesPart]> = {
    take() {
      // A worker hands its groups over instead.
      maySpill = false;
      const count = groups.size;
      const part: [GroupsPart, AggregatesPart] = [groups.take(), aggregates.take(count)];
      return aggregates.hasSeveralCurrencies ? undefined : part;
    },
    wantsMoreRows: () => groups.wantsMoreRows,
    merge([keys, part], linesBefore) {
      if (!spilled || aggregates.hasCurrency || part.hasCurrency)
        return aggregates.merge(part, groups.merge(keys, linesBefore), linesBefore);
      spilled.spill();
      spilled.addBlock(keys, part.states);
      aggregates.mergeLastRow(part, linesBefore);
    },
  };

  return {
    rows(batch) {
      aggregates.addAll(groups, batch);
      aggregates.see(batch);
      if (isSpillDue()) return spilled ? spilled.spill() : startSpilling();
    },
    parts,
    end: () => (spilled ? spilled.write(out) : writeGroups(out, workspace, groups, aggregates)),
  };
}
