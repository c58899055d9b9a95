import type { Batch, RowSource } from "../../core/table/index.js";
import { RangeReader } from "../../io/formats/csv/ranges.js";
import { withBatches } from "../../io/input/with-batches.js";
import { watcher } from "../../io/watcher.js";
import { isPrimed, type Pipeline, type RangeResult } from "./pipeline.js";
import type { Team } from "./worker-pool.js";

/** Waiting for work that is then thrown away costs time, so a file with a warning in every range gets one thread. */
const SPARE_REJECTIONS = 4;

/** Reads the first input on the main thread, stepping over the ranges that workers have read. */
class Leader {
  private range = 0;
  private end: number;
  private rejected = 0;

  constructor(
    private readonly reader: RangeReader,
    private readonly pipeline: Pipeline,
    private readonly team: Team,
  ) {
    this.end = this.endOfRange();
  }

  async next(): Promise<Batch | undefined> {
    for (;;) {
      const batch = await this.reader.next(this.end);
      if (batch || this.end === Infinity) return batch;
      do this.team.board.reached = ++this.range;
      while (await this.takeFromWorker());
      this.end = this.endOfRange();
    }
  }

  private endOfRange(): number {
    const { team, reader, range } = this;
    if (!reader.canJump || this.rejected > team.board.used + SPARE_REJECTIONS) team.dismiss();
    if (team.isDismissed || range === team.board.ranges - 1) return Infinity;
    return reader.guessBorder((range + 1) * team.job.rangeSize);
  }

  /** False if this thread must read the range. */
  private async takeFromWorker(): Promise<boolean> {
    const { team, reader, pipeline } = this;
    if (team.board.claim(this.range)) return false;
    const result = await team.resultOf(this.range);
    if (!result || !this.fits(result)) {
      this.rejected++;
      return false;
    }
    result.parts.forEach((part, step) => pipeline.handlers[step]!.parts?.merge(part, reader.linesBefore));
    await pipeline.output.buffer.pass(result.output);
    reader.skipRange(result);
    team.board.countUsed();
    watcher?.tick();
    return true;
  }

  private fits({ start, end, concluded }: RangeResult): boolean {
    const { reader, pipeline } = this;
    // Notes on the encoding are given as bytes are read ahead, so none may be read twice.
    const isInLine = reader.offset === start && reader.readTo <= end && reader.canJump;
    return isInLine && isPrimed(pipeline, this.team.job) && pipeline.notes.concluded === concluded;
  }
}

export function lead(source: RowSource, pipeline: Pipeline, team: Team): RowSource {
  const reader = RangeReader.of(source);
  if (!reader) {
    team.dismiss();
    return source;
  }
  const leader = new Leader(reader, pipeline, team);
  return withBatches(source, () => leader.next());
}
