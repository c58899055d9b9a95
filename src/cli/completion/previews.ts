// Opens inputs for completion: only regular files, only their start, and with the same readers that a run uses.
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { Notes } from "../../core/diagnostics/index.js";
import { Workspace, resolveOptions, type RowSource } from "../../core/table/index.js";
import type { ReadSetup } from "../../io/formats/contract.js";
import { findFormat, formatFor, isZip } from "../../io/formats/registry.js";
import type { Host } from "../../io/host.js";
import { ByteSource } from "../../io/input/byte-source.js";
import { fileOf, isPath, unzipped } from "../../io/input/open-source.js";
import { readOptions } from "../../io/options.js";
import { Inputs } from "../../run/inputs.js";

const MAX_BYTES = 2 ** 20;
const MAX_ROWS = 1000;
/** These look like regular files when stdin is redirected from one. */
const OPEN_DESCRIPTOR = /^\/(dev\/(stdin$|fd\/)|proc\/)/;

/** A file, and how the command line reads it. */
export interface InputFile {
  readonly path: string;
  readonly isFirst: boolean;
  readonly given: Readonly<Record<string, unknown>>;
}

/** Throws at the limit instead of ending, so that a truncated name or cell is never offered. */
async function* startOf(source: ByteSource): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of source) {
    yield chunk;
    if ((size += chunk.length) > MAX_BYTES) throw new RangeError("only the start of the file is read");
  }
}

/** Gives `use` the file's bytes. A file that is not regular, or cannot be read, ends the use silently. */
async function withFile(
  { path, isFirst, given }: InputFile,
  host: Host,
  use: (setup: ReadSetup) => Promise<void>,
): Promise<void> {
  const workspace = new Workspace(Infinity);
  let inputs: Inputs | undefined;
  try {
    if (!isPath(path) || OPEN_DESCRIPTOR.test(resolve(path)) || !statSync(fileOf(path)).isFile()) return;
    // A footer does not affect the start.
    const options = resolveOptions(readOptions, { ...given, skipFooter: undefined });
    inputs = new Inputs(options, host, workspace, new Notes());
    await use({ ...inputs.setup(path, isFirst, {}), source: await inputs.raw(path) });
  } catch {
    // What was found so far is offered.
  } finally {
    await inputs?.close();
    workspace.dispose();
  }
}

async function readStart(setup: ReadSetup): Promise<RowSource> {
  const source = ByteSource.of(startOf(await unzipped(setup.source, setup.name)));
  return formatFor("read", setup.format).read({ ...setup, source });
}

export async function fieldNames(file: InputFile, host: Host): Promise<readonly string[]> {
  let names: readonly string[] = [];
  await withFile(file, host, async (setup) => void ({ names } = (await readStart(setup)).header));
  return names;
}

/** The different cells of a field in the first rows, without the empty one. */
export async function fieldValues(file: InputFile, field: string, host: Host): Promise<string[]> {
  const values = new Set<string>();
  await withFile(file, host, async (setup) => {
    const rows = await readStart(setup);
    const index = rows.header.indexOf(field);
    for (let left = MAX_ROWS, batch; left > 0 && (batch = await rows.next());)
      for (let at = 0; at < batch.length && left > 0; at++, left--) values.add(batch.at(at).text(index));
  });
  values.delete("");
  return [...values];
}

/** A workbook lists its sheets in a small part of its own, so its size does not matter. */
export async function sheetNames(file: InputFile, host: Host): Promise<string[]> {
  let names: string[] = [];
  await withFile(file, host, async (setup) => {
    const list = findFormat(setup.format)?.parts ?? ((await isZip(setup.source)) && findFormat("xlsx")!.parts);
    if (list) names = (await list(setup)).map(({ name }) => name);
  });
  return names;
}
