import { bytes } from "../../../core/kernel/index.js";
import type { RandomAccess } from "../../input/byte-source.js";
import { KEPT_OF_STREAM } from "../../non-data/suspects.js";
import type { TextFeed } from "./text-window.js";

type File = Pick<RandomAccess, "readAt">;

export interface RereadableFeed extends TextFeed {
  /** Set while the text can be read at any offset. */
  readonly file?: File | undefined;
}

/** Passes text on, and can give it again: all of a file, and the start of a stream. */
export class Replay implements TextFeed {
  /** How far the text has come from the file as it is. What follows was decoded, and is kept. */
  fileEnd = 0;
  private readonly file: File | undefined;
  private chunks: Buffer[] = [];
  private size = 0;
  private hasDropped = false;

  /** Reading a file again blocks the thread, so where that is not allowed, a file counts as a stream. */
  constructor(
    private readonly text: RereadableFeed,
    mayBlock: boolean,
  ) {
    this.file = mayBlock ? text.file : undefined;
  }

  async fill(at: number, max: number): Promise<number> {
    const count = await this.text.fill(at, max);
    if (this.isFile) {
      this.fileEnd += count;
    } else if (!this.hasDropped) {
      const kept = Math.min(count, KEPT_OF_STREAM - this.size);
      this.chunks.push(Buffer.from(bytes.subarray(at, at + kept)));
      this.size += kept;
      this.hasDropped = kept < count;
    }
    return count;
  }

  /** A file can also be read ahead of the reader. */
  get isFile(): boolean {
    return this.file !== undefined && this.text.file !== undefined;
  }

  /** Whether all that was read can be given again. */
  get isComplete(): boolean {
    return !this.hasDropped;
  }

  /** Up to `size` bytes, and none where the text is not known. */
  readAt(offset: number, size: number): Buffer {
    if (this.isFile) return this.file!.readAt(offset, size);
    const at = offset - this.fileEnd;
    if (at < 0) return this.file!.readAt(offset, Math.min(size, -at));
    if (at + size > (this.chunks[0]?.length ?? 0) && this.chunks.length > 1) this.chunks = [Buffer.concat(this.chunks)];
    return this.chunks[0]?.subarray(at, at + size) ?? Buffer.alloc(0);
  }

  feed(from: number, to: number): TextFeed {
    return {
      fill: async (at, max) => {
        const data = this.readAt(from, Math.min(max, to - from));
        from += data.length;
        return data.copy(bytes, at);
      },
    };
  }
}
