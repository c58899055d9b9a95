import type { Parts } from "../../../core/table/index.js";
import type { Aggregates, AggregatesPart } from "../aggregates.js";
import type { GroupsPart } from "../groups.js";
import type { Grid } from "./grid.js";

/** Merges the cells of worker threads, and each layer's aggregates of them, into those of the main thread. */
export function gridParts(grid: Grid, layers: readonly Aggregates[]): Parts<[GroupsPart, AggregatesPart[]]> {
  return {
    take() {
      const cells = grid.take();
      const states = layers.map((layer) => layer.take(cells.size));
      return layers.some((layer) => layer.hasSeveralCurrencies) ? undefined : [cells, states];
    },
    wantsMoreRows: () => grid.wantsMoreRows,
    merge([cells, states], linesBefore) {
      const numbers = grid.merge(cells, linesBefore);
      layers.forEach((layer, at) => layer.merge(states[at]!, numbers, linesBefore));
    },
  };
}
