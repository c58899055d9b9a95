// A temporary file that is written once and read once, in large pieces.
//
// The system's file cache is usually the fastest place for it. But on a virtual machine that returns free memory to its
// host, each fresh page of that cache costs a fault in the host, and the disk itself is ten times faster. So the writes
// are timed, and they pass the cache by for as long as that is quicker.
import { closeSync, constants, openSync, readSync, writeSync } from "node:fs";
import { TempFile } from "./temp-file.js";

// Node's type definitions leave WebAssembly to the DOM library.
declare const WebAssembly: { Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer } };

/** Direct transfers must start and end at a multiple of this, both in the file and in memory. */
const ALIGNMENT = 4096;
const BLOCK = 2 ** 20;

export interface Pacing {
  /** So many bytes are timed together. */
  readonly stretch: number;
  /** With a stretch that takes longer in the cache, the disk gets its try. */
  readonly slowMs: number;
}

interface Direct {
  readonly descriptor: number;
  readonly block: Uint8Array;
  /** Where the direct writes began, and where they ended. */
  readonly from: number;
  to: number;
  /** What a stretch took in the cache. */
  readonly cachedMs: number;
}

export class SequentialFile extends TempFile {
  private direct: Direct | undefined;
  private hasTried = false;
  /** The last bytes of the file, which wait in the block. */
  private waiting = 0;
  private timedBytes = 0;
  private timedMs = 0;

  constructor(private readonly pacing: Pacing = { stretch: 32 * 2 ** 20, slowMs: 64 }) {
    super();
  }

  override append(data: Uint8Array): number {
    const [position, started] = [this.size, Date.now()];
    if (this.direct?.to === Infinity) this.appendDirectly(data, this.direct);
    else super.append(data);
    this.timedMs += Date.now() - started;
    if ((this.timedBytes += data.length) >= this.pacing.stretch) this.chooseWay();
    return position;
  }

  override read(target: Uint8Array, at: number, length: number, position: number): number {
    this.stopDirectWrites();
    const end = Math.min(this.size, position + length);
    let next = position;
    for (let count; next < end && (count = this.readDirectly(target, at + next - position, end - next, next)) > 0;)
      next += count;
    return next - position + super.read(target, at + next - position, end - next, next);
  }

  override dispose(): void {
    if (this.direct) closeSync(this.direct.descriptor);
    this.direct = undefined;
    this.hasTried = false;
    this.waiting = this.timedBytes = this.timedMs = 0;
    super.dispose();
  }

  private chooseWay(): void {
    const { direct, pacing } = this;
    const ms = (this.timedMs * pacing.stretch) / this.timedBytes;
    this.timedBytes = this.timedMs = 0;
    if (direct && ms > direct.cachedMs) this.stopDirectWrites();
    if (this.hasTried || ms < pacing.slowMs) return;
    this.hasTried = true;
    this.direct = attempt(() => {
      // Only WebAssembly's memory is sure to start at a page.
      const block = new Uint8Array(new WebAssembly.Memory({ initial: BLOCK / 65_536 }).buffer);
      const descriptor = openSync(`/proc/self/fd/${this.descriptor}`, constants.O_RDWR | constants.O_DIRECT);
      return { descriptor, block, from: this.size, to: Infinity, cachedMs: ms };
    });
  }

  private appendDirectly(data: Uint8Array, direct: Direct): void {
    const { block, descriptor } = direct;
    let done = this.waiting === 0 ? Math.min(data.length, (ALIGNMENT - (this.size % ALIGNMENT)) % ALIGNMENT) : 0;
    super.append(data.subarray(0, done));
    while (done < data.length && direct.to === Infinity) {
      const piece = data.subarray(done, done + BLOCK - this.waiting);
      block.set(piece, this.waiting);
      done += piece.length;
      this.size += piece.length;
      if ((this.waiting += piece.length) < BLOCK) return;
      if (attempt(() => writeSync(descriptor, block, 0, BLOCK, this.size - BLOCK)) === BLOCK) this.waiting = 0;
      else this.stopDirectWrites();
    }
    super.append(data.subarray(done));
  }

  private stopDirectWrites(): void {
    const { direct } = this;
    if (direct?.to !== Infinity) return;
    direct.to = this.size - this.waiting;
    this.write(direct.block.subarray(0, this.waiting), direct.to);
    this.waiting = 0;
  }

  /** Returns how many bytes it read, which is none if the cache has them. */
  private readDirectly(target: Uint8Array, at: number, length: number, position: number): number {
    const { direct } = this;
    if (!direct || position < direct.from || position >= direct.to) return 0;
    const skipped = position % ALIGNMENT;
    const size = Math.min(BLOCK, Math.ceil((skipped + length) / ALIGNMENT) * ALIGNMENT);
    const read = attempt(() => readSync(direct.descriptor, direct.block, 0, size, position - skipped)) ?? 0;
    const piece = direct.block.subarray(skipped, Math.min(read, skipped + length));
    target.set(piece, at);
    return piece.length;
  }
}

/** Not every system allows direct transfers. What fails here is done through the cache, which reports any real error. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
