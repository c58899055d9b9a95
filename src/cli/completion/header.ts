// Reads an input's field names from the start of its file, with the same reader that a run uses.
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { Notes } from "../../core/diagnostics/index.js";
import { Workspace, resolveOptions } from "../../core/table/index.js";
import { formatFor } from "../../io/formats/registry.js";
import type { Host } from "../../io/host.js";
import { ByteSource } from "../../io/input/byte-source.js";
import { isPath, unzipped } from "../../io/input/open-source.js";
import { readOptions } from "../../io/options.js";
import { Inputs } from "../../run/inputs.js";

const MAX_BYTES = 2 ** 20;
/** These look like regular files when stdin is redirected from one. */
const OPEN_DESCRIPTOR = /^\/(dev\/(stdin$|fd\/)|proc\/)/;

/** Throws at the limit instead of ending, so that a truncated name is never offered. */
async function* startOf(source: ByteSource): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of source) {
    yield chunk;
    if ((size += chunk.length) > MAX_BYTES) throw new RangeError("no header at the start of the file");
  }
}

/** Returns no names unless `path` is a regular file that can be read with the options `given`. */
export async function fieldNames(
  path: string,
  isFirst: boolean,
  given: Readonly<Record<string, unknown>>,
  host: Host,
): Promise<readonly string[]> {
  const workspace = new Workspace(Infinity);
  let inputs: Inputs | undefined;
  try {
    if (!isPath(path) || OPEN_DESCRIPTOR.test(resolve(path)) || !statSync(path).isFile()) return [];
    // Rows and footers do not affect the header.
    const options = resolveOptions(readOptions, { ...given, skipFooter: undefined });
    inputs = new Inputs(options, host, workspace, new Notes());
    const setup = inputs.setup(path, isFirst, {});
    const { read } = formatFor("read", setup.format);
    const source = ByteSource.of(startOf(await unzipped(await inputs.raw(path), path)));
    return (await read({ ...setup, source })).header.names;
  } catch {
    return [];
  } finally {
    await inputs?.close();
    workspace.dispose();
  }
}
