import { usageError, type Notes } from "../../core/diagnostics/index.js";
import type { Workspace } from "../../core/table/index.js";
import { checkExtension } from "../../support/naming/extensions.js";
import type { Format, StartTable, WriteSetup } from "../formats/contract.js";
import { findFormat, formatFor, formatOfPath } from "../formats/registry.js";
import type { WriteOptions } from "../options.js";
import { clipboardSink, type ByteSink } from "./byte-sink.js";
import { encoded, outputEncoding, type TextEncoding } from "./open-sink.js";
import { OutBuffer } from "./out-buffer.js";
import { checkingEncoding, escapingFormulas } from "./row-guards.js";
import { TerminalSink } from "./terminal-sink.js";

/** Where a run's result goes: a buffer, the format that fills it, and the sink behind it. */
export interface Destination {
  readonly buffer: OutBuffer;
  /** Absent if the output is text. */
  readonly startTable: StartTable | undefined;
  /** Lets colour codes through to a terminal. */
  allowColors?(): void;
  /** After the writer's `end`. */
  commit(): Promise<void>;
  abort(): void;
}

export interface DestinationSetup extends Pick<
  WriteSetup,
  "typedHeader" | "sheetForOutput" | "nullText" | "spelling" | "isWorker"
> {
  readonly options: WriteOptions;
  readonly inputName: string | undefined;
  readonly notes: Notes;
  readonly workspace: Workspace;
  /** Whether the results went to files of their own. The encoding is then for those, not for the list of their paths. */
  readonly listsFiles?: () => boolean;
  /** Whether a path leads to a file that the run reads. */
  readonly isInput?: (path: string) => boolean;
  /** Wraps the writer of each table that `--schema` applies to. Messages call the table by `name`. */
  readonly checking?: ((start: StartTable, name: string | undefined) => StartTable) | undefined;
  /** What those messages call the table, if not by its input's name. */
  readonly outputName?: string;
}

/** Commands that write no table make these, and neither an encoding nor a BOM applies to them. */
const BINARY_DOCUMENT = /\.(pdf|docx|odt)$/i;

export function outputFormat(options: WriteOptions, path: string | undefined): string {
  return options.to ?? (path === undefined ? undefined : formatOfPath(path)) ?? "csv";
}

/** Unless `--to` says so, CSV is not written to a file whose extension names another format. */
export function checkTableName(path: string, { to }: Pick<WriteOptions, "to">): void {
  if (to !== undefined || findFormat(formatOfPath(path) ?? "")?.write) return;
  checkExtension(path, { description: "CSV", kinds: ["csv"], otherwise: "give --to csv to keep the name" });
}

/** Adds the encoding check and, if it is asked for, the escaping of formulas. */
export function guarded(
  start: StartTable,
  encoding: TextEncoding,
  { options, workspace }: DestinationSetup,
): StartTable {
  const checked = checkingEncoding(start, encoding.codec);
  return options.escapeFormulas ? escapingFormulas(checked, workspace) : checked;
}

/** A table's formulas are escaped cell by cell. Text is searched for them once it is whole. */
export async function escapingClipboard(notes: Notes): Promise<ByteSink> {
  const { withoutLiveFormulas } = await import("./pasted-text.js");
  return clipboardSink((text) => withoutLiveFormulas(text, notes));
}

/** Writes a table in `format` to the sink, or text if there is no format. It aborts the sink if it cannot. */
export async function destinationFor(
  sink: ByteSink,
  format: string | undefined,
  setup: DestinationSetup,
  write?: Format["write"],
): Promise<Destination> {
  try {
    const kind = format === undefined ? undefined : formatFor("write", format);
    const encoding = await outputEncoding(setup.options);
    const isBinary = kind ? kind.binary : BINARY_DOCUMENT.test(setup.options.outputFilename ?? "");
    const target = isBinary ? sink : encoded(sink, encoding);
    if (isBinary && sink.isTerminal)
      throw usageError(`${format} is not text, and would garble the terminal`, "write it to a new file with -o");
    const plain: Pick<ByteSink, "write"> = {
      write: (data) => (!kind && setup.listsFiles?.() ? sink : target).write(data),
    };
    const terminal = sink.isTerminal ? new TerminalSink(plain) : undefined;
    const buffer = setup.workspace.own(new OutBuffer(terminal ?? plain));
    // With --typed, the format's writer gets cells that are plain already.
    const writesMeaning = setup.options.typed && !kind?.binary;
    const typedHeader = setup.typedHeader && !writesMeaning;
    let start = await (write ?? kind?.write)?.({ ...setup, typedHeader, format: format!, buffer });
    if (start && setup.checking) start = setup.checking(start, setup.outputName ?? setup.inputName);
    if (start && !kind?.binary) start = guarded(start, encoding, setup);
    if (start && writesMeaning)
      start = (await import("./typing/meaning.js")).writingMeaning(start, setup, buffer, kind?.typed ?? false);
    return {
      buffer,
      startTable: start,
      allowColors: terminal && (() => void (terminal.keepsColors = true)),
      async commit() {
        await buffer.flush();
        buffer.dispose();
        await target.commit();
      },
      abort: () => target.abort(),
    };
  } catch (error) {
    sink.abort();
    throw error;
  }
}
