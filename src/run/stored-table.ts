// The destination of a result that goes into a file beside other tables, as with `-o book.xlsx:NAME`.
import { usageError } from "../core/diagnostics/index.js";
import type { TableChange } from "../io/formats/contract.js";
import { findFormat, formatOfPath, splitPart } from "../io/formats/registry.js";
import { DISCARD } from "../io/output/byte-sink.js";
import { destinationFor, type Destination, type DestinationSetup } from "../io/output/destination.js";
import type { Inputs } from "./inputs.js";

/** Undefined if the path is to be written as a whole file. Aborting the destination lets go of the file. */
export async function openStoredTable(
  path: string,
  format: string | undefined,
  setup: DestinationSetup,
  inputs: Inputs,
): Promise<{ destination: Destination; change: TableChange } | undefined> {
  const { file, part } = splitPart(path) ?? { file: path, part: undefined };
  const store = findFormat(format ?? "")?.store;
  if (part !== undefined && (!store || format !== formatOfPath(path)))
    throw usageError(
      `${path} is a table in ${file}, which cannot take this output`,
      "give -o another name, or leave out --to",
    );
  const reading = inputs.setup(file, false, {});
  const change = await store?.({ ...setup, file, part, reading, partsRead: () => inputs.partsRead(file) });
  if (!change) return undefined;
  const commit = async (): Promise<void> => {
    // An input that was not read to its end may still hold a lock on the same file.
    await inputs.close();
    await change.prepare();
  };
  const sink = { ...DISCARD, commit, abort: () => change.abort() };
  const destination = await destinationFor(sink, format, setup, async (writing) => change.writer(writing));
  return { destination, change };
}
