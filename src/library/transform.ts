// `transform`: runs commands as a Node stream.
import { Duplex } from "node:stream";
import { CsvuError } from "../core/diagnostics/index.js";
import type { CommonOptions, InputOptions, OutputOptions } from "../generated/option-types.js";
import { ByteSource } from "../io/input/byte-source.js";
import { STDIN, inputName } from "../io/input/open-source.js";
import type { ByteSink } from "../io/output/byte-sink.js";
import { givenOptions } from "./options.js";
import type { StepName, Steps } from "./step-types.js";
import { planSteps, sharedOptionsWithout } from "./steps.js";
import { runOnWorker } from "./worker/run-client.js";

export interface TransformOptions extends CommonOptions, InputOptions, OutputOptions {
  /** The result goes to this file, and the stream gives nothing. */
  outputFilename?: string;
  /** Write no file. The stream gives the paths that would be written. */
  dryRun?: boolean;
}

interface CommandStream extends Duplex {
  /** Set before the stream ends: 1 if a command's answer is no, else 0. */
  readonly status: 0 | 1 | undefined;
}

type Callback = (error?: Error | null) => void;

/** The stream is not a file, so its errors name none. */
function withoutStdin(error: Error): Error {
  if (error instanceof CsvuError && error.file === inputName(STDIN)) error.file = undefined;
  return error;
}

/** The run pulls each chunk that is written, and waits while nobody reads its output. */
class RunStream extends Duplex implements CommandStream {
  status: 0 | 1 | undefined;
  #written: { chunk: Buffer; taken: Callback } | undefined;
  #input: "open" | "ended" | "unwanted" = "open";
  #isWanted = true;
  readonly #waiting: (() => void)[] = [];
  readonly #finished: Promise<void>;

  constructor(steps: unknown, options: TransformOptions) {
    super();
    this.#finished = this.#run(steps, options).catch((error: Error) => void this.destroy(withoutStdin(error)));
  }

  override _write(chunk: Buffer, _: string, taken: Callback): void {
    if (this.#input === "unwanted") return taken();
    this.#written = { chunk, taken };
    this.#wake();
  }

  override _final(done: Callback): void {
    if (this.#input === "open") this.#input = "ended";
    this.#wake();
    done();
  }

  override _read(): void {
    this.#isWanted = true;
    this.#wake();
  }

  /** The stream closes once the run has released its files. */
  override _destroy(error: Error | null, done: Callback): void {
    this.#wake();
    void this.#finished.then(() => done(error));
  }

  async #run(steps: unknown, options: TransformOptions): Promise<void> {
    const shared = sharedOptionsWithout("inplace", "inplaceBackupExt");
    const plan = await planSteps(steps, STDIN, shared, givenOptions(shared, options));
    const sink: ByteSink = { write: (data) => this.#give(data), commit: async () => undefined, abort() {} };
    const source = new ByteSource({ pull: () => this.#take(), close: () => this.#dropInput() });
    this.status = (await runOnWorker(plan, { stdin: () => source, stdout: () => sink }, options.onNote)).status;
    this.#dropInput();
    this.push(null);
  }

  async #take(): Promise<Buffer | undefined> {
    await this.#until(() => this.#written !== undefined || this.#input !== "open");
    // The writer may use its buffer again once its callback is called.
    const chunk = this.#written && Buffer.from(this.#written.chunk);
    this.#release();
    return chunk;
  }

  async #give(data: Uint8Array): Promise<void> {
    if (data.length === 0) return;
    // `push` may call `_read` at once.
    this.#isWanted = false;
    if (this.push(Buffer.from(data))) this.#isWanted = true;
    await this.#until(() => this.#isWanted);
  }

  /** A command such as `head` needs no more input. Refusing the rest would fail the pipeline. */
  #dropInput(): void {
    this.#input = "unwanted";
    this.#release();
    this.#wake();
  }

  #release(): void {
    const written = this.#written;
    this.#written = undefined;
    written?.taken();
  }

  #wake(): void {
    for (const resume of this.#waiting.splice(0)) resume();
  }

  async #until(isReady: () => boolean): Promise<void> {
    while (!this.destroyed && !isReady()) await new Promise<void>((resume) => this.#waiting.push(resume));
    if (this.destroyed) throw new CsvuError("the stream was destroyed", { code: "io" });
  }
}

/** Runs commands on the bytes that are written to the stream. Every failure comes as its `error` event. */
export function transform<const Names extends readonly StepName[]>(
  steps: Steps<Names>,
  options: TransformOptions = {},
): CommandStream {
  return new RunStream(steps, options);
}
