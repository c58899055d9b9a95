// Decides whether a plan is worth running on several threads, and describes it to the workers as plain data.
import { statSync, type BigIntStats } from "node:fs";
import { forOptions, type ParallelMode } from "../../core/table/index.js";
import { inputFormat } from "../../io/formats/registry.js";
import { STDIN, isPath, type Input } from "../../io/input/open-source.js";
import { fingerprint } from "../../io/input/version.js";
import { outputFormat } from "../../io/output/destination.js";
import { MAYBE_PIPE } from "../../io/stats.js";
import type { Plan, Step } from "../plan.js";
import { RangeState } from "./range-state.js";

/** A worker costs some 50 ms to start, which takes this many ranges to win back; more if no cell is even read. */
export const RANGES_PER_WORKER = 16;
const RANGES_PER_WORKER_WITHOUT_CELLS = 40;
const RANGES_PER_COSTLY_WORKER = 64;

/** A worker's own heap and the ranges that it has ready. */
export const WORKER_MEMORY = 48 * 2 ** 20;

/** The main thread writes every row to a file, and the memory of more workers would be lost to DuckDB. */
const MAX_PARQUET_THREADS = 3;

/** The numbers of an input's first and last range. Both of those are left to the main thread. */
export interface Span {
  readonly first: number;
  readonly last: number;
}

/** What threads need to share ranges, whatever they do with them. */
export interface RangeJob {
  readonly steps: readonly Pick<Step, "inputs">[];
  readonly gathers: boolean;
  /** The number of threads, including the main one. */
  readonly threads: number;
  readonly rangeSize: number;
  /** For each shared input. Their ranges are numbered in one sequence. */
  readonly spans: readonly Span[];
  readonly rangeState: SharedArrayBuffer;
  /** Every thread opens the inputs itself, and must find the same files. */
  readonly fingerprint: string;
}

export interface Job extends Omit<Plan, "steps">, RangeJob {
  /** The steps up to the first that gathers. The later ones get no rows before the input ends. */
  readonly steps: readonly (Omit<Step, "command"> & { readonly name: string })[];
}

function parallelMode({ command, options }: Step): ParallelMode | undefined {
  return forOptions(command.parallel, options);
}

function regularFile(input: Input): BigIntStats | undefined {
  try {
    const stats = isPath(input) ? statSync(input, MAYBE_PIPE) : undefined;
    return stats?.isFile() ? stats : undefined;
  } catch {
    // Opening it will say what is wrong.
    return undefined;
  }
}

function filesOf(steps: readonly Pick<Step, "inputs">[]): (BigIntStats | undefined)[] {
  return steps.flatMap(({ inputs }, at) => (at > 0 && inputs[0] === STDIN ? inputs.slice(1) : inputs)).map(regularFile);
}

export function fingerprintOf(steps: readonly Pick<Step, "inputs">[]): string {
  return filesOf(steps)
    .map((stats) => stats && fingerprint(stats))
    .join(" ");
}

function sharedSteps(steps: readonly Step[]): readonly Step[] | undefined {
  const last = steps.findIndex((step) => parallelMode(step) !== "streams");
  if (last < 0) return steps;
  return parallelMode(steps[last]!) === "gathers" ? steps.slice(0, last + 1) : undefined;
}

function spansOf(inputs: readonly Input[], rangeSize: number): Span[] {
  let next = 0;
  return inputs.map((input) => {
    const first = next;
    next += Math.max(1, Math.ceil(Number(regularFile(input)?.size ?? 0) / rangeSize));
    return { first, last: next - 1 };
  });
}

export async function threadsWanted({ threads }: Plan["run"]): Promise<number> {
  return threads ?? (await import("node:os")).availableParallelism();
}

export interface LargeFile {
  readonly size: number;
  readonly fingerprint: string;
}

/** Undefined unless the input is a file that is large enough to share. Ask before it is opened. */
export function largeFile(input: Input, rangeSize: number): LargeFile | undefined {
  const stats = regularFile(input);
  const isLarge = stats && stats.size >= RANGES_PER_WORKER * rangeSize;
  return isLarge ? { size: Number(stats.size), fingerprint: fingerprint(stats) } : undefined;
}

/** The files of JSON Lines that are large enough to share, by path. */
export function largeJsonLines({ steps, read }: Plan, rangeSize: number): Map<string, LargeFile> {
  const found = new Map<string, LargeFile>();
  for (const input of steps.flatMap(({ inputs }) => inputs)) {
    if (!isPath(input) || (read.from !== "jsonl" && inputFormat(input, false, undefined) !== "jsonl")) continue;
    const file = largeFile(input, rangeSize);
    if (file) found.set(input, file);
  }
  return found;
}

export async function jobFor(
  { steps: all, read, write, run, startedAt }: Plan,
  rangeSize: number,
): Promise<Job | undefined> {
  const { command, inputs, stacks, reads } = all[0]!;
  if (!command.parallel || inputs.length === 0 || write.inplace) return undefined;
  // A schema's keys span all rows, and a worker's rows would pass it by.
  if (write.schema !== undefined) return undefined;
  const shared = stacks || reads.inTurn ? inputs : inputs.slice(0, 1);
  const spans = spansOf(shared, rangeSize);
  // The ranges that workers may read, and the two that one file would have besides.
  const ranges = spans.reduce((sum, { first, last }) => sum + Math.max(0, last - first - 1), 2);
  const usual = reads.skipCells ? RANGES_PER_WORKER_WITHOUT_CELLS : RANGES_PER_WORKER;
  const perWorker = reads.hasCostlyWorkers ? RANGES_PER_COSTLY_WORKER : usual;
  const isDelimitedFile = (input: Input, turn: number): boolean =>
    isPath(input) &&
    !!regularFile(input) &&
    ["csv", "tsv"].includes(inputFormat(input, stacks || turn === 0, read.from));
  if (ranges < perWorker || !shared.every(isDelimitedFile)) return undefined;
  const steps = sharedSteps(all);
  // A step that reads its inputs by itself does not wait for the next step after each batch.
  if (!steps || (all.length > 1 && steps.some(({ reads }) => reads.inTurn))) return undefined;
  const gathers = parallelMode(steps.at(-1)!) === "gathers";
  // A worker's bytes join the output before it is encoded, and each character must be checked on the way.
  if (!gathers && write.outputEncoding !== undefined) return undefined;

  // Each thread holds the other inputs, in about twice their size.
  const held = filesOf(steps).reduce(
    (sum, stats, at) => sum + (at < shared.length ? 0 : 2 * Number(stats?.size ?? Infinity)),
    0,
  );
  const to = gathers ? "csv" : outputFormat(write, write.outputFilename);
  // A database is written whole at the end, so a worker could add nothing to it.
  if (to === "sqlite") return undefined;
  const wanted = Math.min(await threadsWanted(run), to === "parquet" ? MAX_PARQUET_THREADS : Infinity);
  const threads = Math.min(wanted, 1 + Math.floor(ranges / perWorker), Math.floor(run.memory / held));
  if (threads < 2) return undefined;
  // The workers share a quarter of the budget, so that each can keep many groups over many ranges.
  const gatherMemory = Math.max(WORKER_MEMORY, Math.floor(run.memory / 4 / (threads - 1)));
  // A range that gathers more, as after a join that multiplies rows, spills and is left to the main thread.
  const memory = gathers ? Math.min(run.memory, gatherMemory + 4 * held) : run.memory;
  return {
    steps: steps.map(({ command, ...step }) => ({ ...step, name: command.name })),
    read,
    write: { ...write, to, outputFilename: undefined, outputBom: false, outputEncoding: undefined },
    run: { ...run, memory, pageResult: undefined },
    edited: [],
    startedAt,
    gathers,
    threads,
    rangeSize,
    spans,
    rangeState: RangeState.memoryFor(spans.at(-1)!.last + 1),
    fingerprint: fingerprintOf(steps),
  };
}
