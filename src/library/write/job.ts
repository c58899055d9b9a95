// Builds the run behind `write`: a `convert` step whose rows come from the program.
import { usageError } from "../../core/diagnostics/index.js";
import { resolveOptions, type Command, type Options } from "../../core/table/index.js";
import { findFormat, formatFor, formatOfPath } from "../../io/formats/registry.js";
import { readOptions, writeOptions, type WriteOptions as WriteFlags } from "../../io/options.js";
import type { ByteSink } from "../../io/output/byte-sink.js";
import { checkTableName, outputFormat } from "../../io/output/destination.js";
import type { StepOutput } from "../../run/outputs.js";
import { documentAskedFor, withOutputStep } from "../../run/output-step.js";
import { planRun } from "../../run/plan.js";
import { builtInCommand } from "../built-in.js";
import { runOnThisThread } from "../host.js";
import { DESTINATION_OPTIONS, LIBRARY_RUN_OPTIONS, givenOptions } from "../options.js";
import { NAMES, RENAMING, checkOptions, isObject, isText, type OptionCheck } from "../option-checks.js";
import { runOnWorker } from "../worker/run-client.js";
import { emitRows } from "./emit.js";
import type { Rows, WriteFileOptions } from "./types.js";

const FLAGS: Options = {
  ...Object.fromEntries(Object.entries(writeOptions).filter(([key]) => !DESTINATION_OPTIONS.includes(key))),
  null: readOptions.null,
  sheet: readOptions.sheet,
  jsonKey: readOptions.jsonKey,
  ...LIBRARY_RUN_OPTIONS,
};

const isKey = (key: unknown): boolean => isText(key) || (Number.isInteger(key) && (key as number) >= 0);

const CHECKS: Record<string, OptionCheck> = {
  fields: ["an array of keys or indexes", (value) => Array.isArray(value) && value.length > 0 && value.every(isKey)],
  headers: [`${NAMES[0]}, ${RENAMING[0]}`, (value) => NAMES[1](value) || RENAMING[1](value)],
};

/** These apply only where the rows go to a path. */
const FILE_CHECKS: Record<string, OptionCheck> = {
  backupExt: ["an ending such as .bak", (value) => isText(value) && /^[^/\\\0]+$/.test(value)],
  mode: ["a number from 0 to 0o777, such as 0o600", (value) => typeof value === "number" && value === (value & 0o777)],
};

interface JobSettings {
  /** The file to write. */
  readonly path?: string;
  /** Picks the format of bytes that go to a sink. */
  readonly name?: string;
  /** Options that the caller handles itself. */
  readonly own?: readonly string[];
  readonly defaults?: Readonly<Record<string, unknown>>;
  /** Aborted when the reader has gone. */
  readonly signal?: AbortSignal;
}

export interface WriteJob {
  readonly format: string;
  readonly flags: WriteFlags;
  /** `sink` takes the bytes unless they go to a file. */
  run(sink: () => ByteSink): Promise<void>;
}

/** A further step writes the document. Its command loads only when the job runs. */
function documentJob(
  command: Command,
  given: Record<string, unknown>,
  { onNote, backupExt, mode }: WriteFileOptions,
): WriteJob {
  return {
    format: String(given.to),
    flags: resolveOptions(writeOptions, given),
    async run(stdout) {
      const load = async (name: string): Promise<Command> => (await builtInCommand(name))!;
      const [rows, last] = await withOutputStep([{ command, given, positionals: [] }], load);
      // A page takes its title from its input's name, and these rows have none.
      const titled = { ...last!, given: given.to === "html" ? { title: "Table" } : {} };
      await runOnWorker({ ...planRun([rows!, titled]), staging: { backupExt, mode } }, { stdout }, onNote);
    },
  };
}

/** Throws if the rows or the options are wrong. No row is taken yet. */
export function planWriting(rows: Rows, options: WriteFileOptions, settings: JobSettings = {}): WriteJob {
  const { path, name = "", own = [], defaults, signal } = settings;
  const checks = path === undefined ? CHECKS : { ...CHECKS, ...FILE_CHECKS };
  const given = givenOptions(FLAGS, options, [...Object.keys(checks), ...own]);
  checkOptions(checks, options);
  const staging = { backupExt: options.backupExt, mode: options.mode };
  if (!isObject(rows) || !(Symbol.iterator in rows || Symbol.asyncIterator in rows))
    throw usageError("the rows are not iterable", "give an array or an iterable of objects or arrays");
  const document = documentAskedFor({ ...given, outputFilename: path ?? name });
  if (!document && !given.json && given.to === undefined) {
    checkTableName(name, { to: undefined });
    given.to = formatOfPath(name);
  }
  let needsTable = false;
  const command: Command = {
    name: "convert",
    summary: "Write a program's rows",
    inputs: [],
    start: ({ out }) => ({ end: () => emitRows(rows, options, out as StepOutput, { needsTable, signal }) }),
  };
  if (document) return documentJob(command, { ...given, to: document, outputFilename: path }, options);
  // A binary format has no use for the defaults, and would refuse them.
  const fitting = findFormat(String(given.to))?.binary ? {} : defaults;
  const plan = planRun([{ command, given: { ...fitting, ...given, outputFilename: path }, positionals: [] }]);
  const format = outputFormat(plan.write, path);
  // Delimited text holds no rows back, so for a stream it never needs the disk.
  const run = formatFor("write", format).editable && path === undefined ? runOnThisThread : runOnWorker;
  needsTable = format === "xlsx" || (format === "json" && plan.write.outputJsonKey === undefined);
  return {
    format,
    flags: plan.write,
    run: async (stdout) => void (await run({ ...plan, staging }, { stdout }, options.onNote)),
  };
}
