import { CsvuError } from "../../../core/diagnostics/index.js";
import { Region, bytes } from "../../../core/kernel/index.js";
import { CR } from "./dialect.js";
import { afterLineEnd, countLineEnds, lineEndAt } from "./lines.js";

/**
 * Small enough to stay in the processor's cache from the read to the write. With half of this, the code that runs once
 * a chunk gets hot within 200 MB, and V8 spends more on compiling it than that saves.
 */
const CHUNK = 512 * 1024;

export interface TextFeed {
  fill(at: number, max: number): Promise<number>;
}

/** The part of the input that is in the heap, and how far it has been read. */
export class TextWindow {
  /** The address of the first unread byte, and its line. */
  position = 0;
  line = 1;
  /** The end of what may be read. Before the end of the input, a last CR is held back in case an LF follows. */
  limit = 0;
  atEnd = false;
  /** The offset past which reading ahead would be wasted. */
  stopAt = Infinity;
  private end = 0;
  /** The offset in the input of the region's first byte. */
  private base = 0;
  private failure: CsvuError | undefined;
  private readonly region = new Region();

  constructor(private readonly feed: TextFeed) {
    this.region.reserve(CHUNK);
    this.position = this.limit = this.end = this.region.at;
  }

  /** Add an address to get its offset in the input. */
  get offsetBase(): number {
    return this.base - this.region.at;
  }

  /** Whether `more` will throw. */
  get hasFailed(): boolean {
    return this.failure !== undefined;
  }

  get unread(): number {
    return this.end - this.position;
  }

  /**
   * Reads more, which moves the unread bytes. An error in the input is thrown once the text before it has been read.
   */
  async more(): Promise<void> {
    if (this.failure) {
      this.failure.line ??=
        this.failure.code === "parse" ? this.line + countLineEnds(bytes, this.position, this.end) : undefined;
      throw this.failure;
    }
    const { region, unread } = this;
    this.base += this.position - region.at;
    bytes.copyWithin(region.at, this.position, this.end);
    // A long record is scanned again after each read. Doubling what there is keeps that linear.
    const wanted = unread < CHUNK / 4 ? unread + 1 : 2 * unread;
    region.reserve(wanted + 8, unread);
    this.position = region.at;
    this.end = region.at + unread;
    try {
      while (this.unread < wanted && !this.atEnd) {
        const ahead = Math.min(CHUNK, this.stopAt - this.offsetBase - this.end);
        const count = await this.feed.fill(
          this.end,
          Math.min(region.size - this.unread, Math.max(ahead, wanted + 8 - this.unread)),
        );
        this.atEnd = count === 0;
        this.end += count;
      }
    } catch (error) {
      if (!(error instanceof CsvuError)) throw error;
      this.failure = error;
    }
    const holdsCr = !this.atEnd && !this.failure && bytes[this.end - 1] === CR;
    this.limit = holdsCr ? this.end - 1 : this.end;
  }

  /** Forgets what it holds, because the feed has been moved to that offset. */
  restartAt(offset: number, line: number): void {
    this.position = this.limit = this.end = this.region.at;
    this.base = offset;
    this.line = line;
    this.atEnd = false;
    this.failure = undefined;
  }

  /** A copy of the next `size` bytes, or of as many as can be read. */
  async peek(size: number): Promise<Buffer> {
    while (this.unread <= size && !this.atEnd && !this.failure) await this.more();
    return Buffer.from(bytes.subarray(this.position, Math.min(this.end, this.position + size)));
  }

  /** The next line without its line end; undefined at the end of the input. `onLong` may throw to stop reading. */
  async peekLine(onLong: (size: number) => void): Promise<string | undefined> {
    let end: number;
    while ((end = lineEndAt(bytes, this.position, this.limit)) === this.limit && !this.atEnd) {
      onLong(this.unread);
      await this.more();
    }
    return this.unread === 0 ? undefined : bytes.toString("utf8", this.position, end);
  }

  /** Steps over a line that is wholly in the window. */
  skipLine(): void {
    this.position = afterLineEnd(bytes, lineEndAt(bytes, this.position, this.limit), this.limit);
    this.line++;
  }

  dispose(): void {
    this.region.dispose();
  }
}
