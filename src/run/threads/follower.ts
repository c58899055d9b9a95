// A worker thread's side of a parallel run.
import type { MessagePort } from "node:worker_threads";
import type { Batch, Command, RowSource } from "../../core/table/index.js";
import { CsvRanges } from "../../io/formats/csv/ranges.js";
import type { Host } from "../../io/host.js";
import { ByteSource } from "../../io/input/byte-source.js";
import type { RangeReader } from "../../io/input/range-reader.js";
import { withBatches } from "../../io/input/with-batches.js";
import { runPlan } from "../run.js";
import { RangeState } from "./range-state.js";
import { fingerprintOf, type Job, type RangeJob, type Span } from "./job.js";
import { isWarmedUp, wantsMoreRows, type Pipeline, type RangeMessage } from "./pipeline.js";
import { SharedOutput } from "./shared-output.js";

interface OpenRange {
  readonly range: number;
  /** How many ranges from there on are read as one. */
  count: number;
  readonly start: number;
  end: number;
  readonly noteCount: number;
  readonly concluded: string;
}

/** A smaller array is as quickly copied. */
const MIN_MOVED = 16_384;

/** The fewest unclaimed ranges that a worker leaves between the main thread and its own. */
const MIN_LEAD = 2;
/** While a part wants more rows, a worker aims at this many times as many ranges for the next. */
const STRIDE_GROWTH = 24;

/** Ends a worker's run without any step's `end`. */
class StopWorker extends Error {}

/** Adds the buffers that a part lists or fills, which are moved to the main thread instead of being copied. */
function addTransferables(part: unknown, found: Set<ArrayBuffer>): Set<ArrayBuffer> {
  if (part instanceof ArrayBuffer) found.add(part);
  else if (!ArrayBuffer.isView(part)) {
    if (typeof part === "object" && part) for (const item of Object.values(part)) addTransferables(item, found);
  } else if (part.byteLength === part.buffer.byteLength && part.byteLength >= MIN_MOVED) {
    addTransferables(part.buffer instanceof ArrayBuffer && part.buffer, found);
  }
  return found;
}

/** Reads each shared input on a worker: its first rows, to warm up the steps, and then one claimed range after another. */
export class Follower {
  readonly output: SharedOutput;
  private readonly rangeState: RangeState;
  private open: OpenRange | undefined;
  /** How many ranges the next part should cover. For the first, the main thread knows best. */
  private stride: number | undefined;
  /** The first range of the last part that covered several. */
  private lastLong = -1;
  /** The range after the last that was read to its end, or 0 if the reader has not come there. */
  private sentTo = 0;

  constructor(
    private readonly job: RangeJob,
    private readonly port: MessagePort,
  ) {
    this.rangeState = new RangeState(job.rangeState);
    this.output = new SharedOutput(this.rangeState);
  }

  join(source: RowSource, turn: number, pipeline: Pipeline): RowSource {
    const { job } = this;
    const reader = CsvRanges.of(source);
    const hasMore = job.spans.some((span, at) => at > turn && this.hasRangesLeft(span));
    const span = job.spans[turn]!;
    if (!hasMore && !(reader && this.hasRangesLeft(span))) throw new StopWorker();
    return withBatches(source, async () => {
      const isWanted = !isWarmedUp(pipeline, job) || this.open || (reader && this.hasRangesLeft(span));
      const batch = isWanted ? await (reader ? this.next(reader, span, pipeline) : source.next()) : undefined;
      if (!batch && !hasMore) throw new StopWorker();
      return batch;
    });
  }

  /** Leaves the open range to the main thread. False if there is none. */
  giveUp(): boolean {
    if (!this.open) return false;
    this.sentTo = 0;
    this.output.end(this.open.range);
    this.send({ range: this.open.range, count: this.open.count });
    return true;
  }

  private hasRangesLeft({ first, last }: Span): boolean {
    return Math.max(first, this.rangeState.reached) + 1 < last;
  }

  async next(reader: RangeReader, span: Span, pipeline: Pipeline): Promise<Batch | undefined> {
    if (!this.open && !(reader.hasReadRows && isWarmedUp(pipeline, this.job))) {
      // With the main thread far ahead, the steps or the writer are of a kind that never settles.
      if (reader.offset >= 4 * this.job.rangeSize + 2 ** 22) throw new StopWorker();
      return reader.next(Infinity);
    }
    if (!this.open) await this.forgetFirstRows(pipeline);
    for (;;) {
      this.open ??= this.claim(reader, span, pipeline);
      if (!this.open) return undefined;
      const batch = await reader.next(this.open.end);
      if (batch) return batch;
      if (!this.extend(this.open, reader, span, pipeline)) await this.sendResult(this.open, reader, pipeline);
    }
  }

  private async forgetFirstRows({ handlers, output }: Pipeline): Promise<void> {
    if (fingerprintOf(this.job.steps) !== this.job.fingerprint || (this.job.gathers && !handlers.at(-1)!.parts))
      throw new StopWorker();
    for (const handler of handlers) handler!.parts?.take();
    output.parts?.take();
    await output.buffer.flush();
  }

  /** Leaves the main thread enough to read that it need not wait for this range. An input's last is always left to it. */
  private claim(reader: RangeReader, { first, last }: Span, { notes }: Pipeline): OpenRange | undefined {
    const { rangeState, job } = this;
    this.output.begin();
    const next = Math.max(first, rangeState.reached) + 1;
    const earliest = this.sentTo > first ? this.sentTo : first + Math.ceil(reader.readTo / job.rangeSize);
    // To read several ranges as one, a worker leaves as many before them. Near the end, it leaves a fair share.
    const wanted = Math.max(MIN_LEAD, this.stride ?? (rangeState.wantsMoreRows ? STRIDE_GROWTH : 1));
    const lead = Math.floor(rangeState.countFree(next, last, wanted * job.threads) / job.threads);
    // If those follow each other, the worker before them can read on too.
    const range =
      (lead > MIN_LEAD ? rangeState.claimAfter(lead, next, earliest, last, true) : undefined) ??
      rangeState.claimAfter(lead, next, earliest, last, false);
    if (range === undefined) return void this.output.end(-1);
    this.open = { range, count: 1, start: 0, end: 0, noteCount: notes.count, concluded: notes.concluded };
    const start = reader.guessBorder((range - first) * job.rangeSize);
    reader.startRange(start);
    return { ...this.open, start, end: reader.guessBorder((range + 1 - first) * job.rangeSize) };
  }

  /** Adds the next range to the open one, while that makes the part cheaper to merge and the main thread need not wait. */
  private extend(open: OpenRange, reader: RangeReader, { first, last }: Span, pipeline: Pipeline): boolean {
    const { rangeState, job } = this;
    const { notes } = pipeline;
    const wantsMore = wantsMoreRows(pipeline, job);
    this.stride = wantsMore ? STRIDE_GROWTH * open.count : open.count;
    const next = open.range + open.count;
    if (!wantsMore || next >= last || rangeState.reached + 1 >= open.range) return false;
    if (reader.offset !== open.end || notes.count !== open.noteCount || notes.concluded !== open.concluded)
      return false;
    const end = reader.guessBorder((next + 1 - first) * job.rangeSize);
    if (end === Infinity || !rangeState.claim(next)) return false;
    open.count++;
    open.end = end;
    return true;
  }

  private async sendResult(open: OpenRange, reader: RangeReader, { handlers, notes, output }: Pipeline): Promise<void> {
    const { range, count, start, end, noteCount, concluded } = open;
    if (reader.offset !== end || !reader.canJump || notes.count !== noteCount) throw new StopWorker();
    if (count > 1) {
      // Such a part may be as large as the worker's memory, so only one waits at a time.
      // After a fresh start the last may lie further on, and the main thread cannot pass it without this one.
      if (this.lastLong < range) this.rangeState.waitUntilPast(this.lastLong);
      this.lastLong = range;
    }
    const parts = handlers.map((handler) => (handler!.parts ? handler!.parts.take() : null));
    const writerPart = output.parts?.take();
    await output.buffer.flush();
    const result = { ...reader.endRange(), start, parts, writerPart, concluded, output: this.output.end(range) };
    this.sentTo = range + count;
    // After a new conclusion the steps go on, as the main thread will come to the same when it reads the range.
    this.send(
      notes.concluded === concluded && !parts.includes(undefined) ? { range, count, result } : { range, count },
    );
  }

  private send(message: RangeMessage): void {
    this.port.postMessage(message, [...addTransferables(message.result?.parts, new Set())]);
    this.open = undefined;
  }
}

/** Runs a worker thread. It never reports an error, because the main thread will meet any real one too. */
export async function follow(job: Job, port: MessagePort, load: (name: string) => Promise<Command>): Promise<void> {
  const steps = await Promise.all(job.steps.map(async (step) => ({ ...step, command: await load(step.name) })));
  const follower = new Follower(job, port);
  const host: Host = { blocking: true, isWorker: true, stdin: () => ByteSource.of([]), stdout: () => follower.output };
  const ignore = (): void => undefined;
  // A range that went wrong may have left the steps in any state, so they start afresh.
  do
    await runPlan({ ...job, steps }, host, ignore, (source, turn, run) => follower.join(source, turn, run)).catch(
      ignore,
    );
  while (follower.giveUp());
}
