import type { LoadSchema, RowSource, SharedBudget, StartProgress } from "../core/table/index.js";
import type { ReadSetup } from "./formats/contract.js";
import type { ByteSource } from "./input/byte-source.js";
import type { TextSource } from "./input/text-source.js";
import type { ByteSink } from "./output/byte-sink.js";
import type { Watcher } from "./watcher.js";

/** What a run needs from its surroundings: the shell, a program that uses the library, or a test. */
export interface Host {
  stdin(): ByteSource;
  stdout(): ByteSink;
  /** Set if stdout is a terminal. */
  readonly terminal?: { readonly columns: number; readonly color: boolean } | undefined;
  /** Set if stderr is a terminal. */
  readonly startProgress?: StartProgress | undefined;
  /** Gives what shows the progress of a run that starts now, if anyone may be looking. */
  watchRun?(): Watcher | undefined;
  /** Called when the steps have ended well. If it throws, no file changes. */
  beforeCommit?(): Promise<void>;
  /** Ends the wait for the lock of an edited file or its journal. */
  readonly lockSignal?: AbortSignal;
  /** Needed for `--schema`. */
  readonly loadSchema?: LoadSchema;
  /** Set if other runs may be holding rows in this process. */
  readonly sharedBudget?: SharedBudget;
  /** Reads a file of JSON Lines on several threads. If it gives undefined, it has read nothing. */
  shareJsonLines?(setup: ReadSetup, text: TextSource): Promise<RowSource | undefined>;
  /** Gives what makes threads scan a file, if that is worth it. Rows may then have only the cells that are `used`. */
  shareColumns?(
    setup: Omit<ReadSetup, "source">,
    used: () => readonly number[],
  ): Promise<((source: RowSource) => RowSource) | undefined>;
  /** Set on a thread that reads ranges of a file for the main thread. */
  readonly isWorker?: boolean;
  /** Whether system calls may block the thread, which is faster. */
  readonly blocking: boolean;
  /** Makes batches this small and overwrites each when it is spent, to expose a row that is kept too long. */
  readonly batchRows?: number | undefined;
}
