// The main thread's side of a parallel run.
import type { Batch, RowSource } from "../../core/table/index.js";
import { CsvRanges } from "../../io/formats/csv/ranges.js";
import type { RangeReader } from "../../io/input/range-reader.js";
import { withBatches } from "../../io/input/with-batches.js";
import { watcher } from "../../io/watcher.js";
import type { Span } from "./job.js";
import { isWarmedUp, wantsMoreRows, type Pipeline, type RangeResult } from "./pipeline.js";
import type { WorkerPool } from "./worker-pool.js";

/** Waiting for work that is then thrown away costs time, so a file with a warning in every range gets one thread. */
const MAX_EXTRA_REJECTIONS = 4;

/** Reads a shared input on the main thread, stepping over the ranges that workers have read. */
export class Leader {
  private range: number;
  private end: number;
  /** The end of the ranges that a worker claimed, but that this thread must read. */
  private rejectedTo = 0;

  constructor(
    private readonly reader: RangeReader,
    private readonly pipeline: Pipeline,
    private readonly pool: WorkerPool,
    private readonly span: Span,
  ) {
    this.range = Math.min(span.last, span.first + Math.floor(reader.offset / pool.job.rangeSize));
    pool.rangeState.reached = this.range;
    this.end = this.endOfRange();
  }

  async next(): Promise<Batch | undefined> {
    for (;;) {
      const batch = await this.reader.next(this.end);
      if (batch || this.end === Infinity) return batch;
      this.pool.rangeState.wantsMoreRows = wantsMoreRows(this.pipeline, this.pool.job);
      do this.pool.rangeState.reached = ++this.range;
      while (await this.takeFromWorker());
      this.end = this.endOfRange();
    }
  }

  private endOfRange(): number {
    const { pool, reader, range, span } = this;
    if (!reader.canJump || pool.rejected > pool.rangeState.used + MAX_EXTRA_REJECTIONS) pool.stop();
    if (pool.isStopped || range >= span.last) return Infinity;
    return reader.guessBorder((range + 1 - span.first) * pool.job.rangeSize);
  }

  /** False if this thread must read the range. */
  private async takeFromWorker(): Promise<boolean> {
    const { pool, reader, pipeline } = this;
    if (this.range < this.rejectedTo || pool.rangeState.claim(this.range)) return false;
    const { result, count = 1 } = (await pool.resultOf(this.range)) ?? {};
    if (!result || !this.fits(result) || reader.agreesWith?.(result) === false) {
      pool.rejected++;
      this.rejectedTo = this.range + count;
      return false;
    }
    result.parts.forEach((part, step) => pipeline.handlers[step]!.parts?.merge(part, reader.linesBefore));
    if (result.writerPart) pipeline.output.parts!.merge(result.writerPart, result.output, reader.linesBefore);
    else await pipeline.output.buffer.pass(result.output);
    reader.skipRange(result);
    this.range += count - 1;
    pool.rangeState.countUsed();
    watcher?.tick();
    return true;
  }

  private fits({ start, end, concluded, writerPart }: RangeResult): boolean {
    const { reader, pipeline } = this;
    // Notes on the encoding are given as bytes are read ahead, so none may be read twice.
    const isAligned = reader.offset === start && reader.readTo <= end && reader.canJump;
    if (!isAligned || !isWarmedUp(pipeline, this.pool.job) || pipeline.notes.concluded !== concluded) return false;
    return !writerPart || pipeline.output.parts!.accepts(writerPart);
  }
}

export function lead(source: RowSource, turn: number, pipeline: Pipeline, pool: WorkerPool): RowSource {
  const reader = CsvRanges.of(source);
  const { spans } = pool.job;
  if (!reader && turn === spans.length - 1) pool.stop();
  if (!reader) return source;
  const leader = new Leader(reader, pipeline, pool, spans[turn]!);
  return withBatches(source, () => leader.next());
}
