import type { RowSource } from "../core/table/index.js";
import { withBatches } from "../io/input/with-batches.js";

/**
 * An input whose ranges threads may share. That starts only when a step asks for its rows, since its sample is read
 * before its turn, or is held back while more rows are read.
 */
export class SharedInput {
  private hasTurn = false;

  constructor(private readonly selectRanges: (source: RowSource) => RowSource) {}

  readonly startTurn = (): void => void (this.hasTurn = true);

  wrap(source: RowSource): RowSource {
    let ranges: RowSource | undefined;
    return withBatches(source, async () => (this.hasTurn ? (ranges ??= this.selectRanges(source)) : source).next());
  }
}
