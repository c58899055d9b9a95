// Lets a command take thousands of inputs: each is open only while it is read.
import { CsvuError } from "../core/diagnostics/index.js";
import type { TempFile } from "../core/spill/index.js";
import { Workspace, type Header } from "../core/table/index.js";
import type { Host } from "../io/host.js";
import { ByteSource, shrankError } from "../io/input/byte-source.js";
import { inputName, isPath, openRaw, type Input } from "../io/input/open-source.js";
import { watcher } from "../io/watcher.js";

const CHUNK = 128 * 1024;

/** What one input holds, within the run's budget. It can be given back before the run ends. */
export class InputScope extends Workspace {
  constructor(private readonly run: Workspace) {
    super(run.budget);
    run.own(this);
  }

  override take(size: number): boolean {
    return this.run.take(size);
  }

  override release(size: number): void {
    this.run.release(size);
  }
}

export function checkSameHeader(before: Header, now: Header): void {
  if (before.width === now.width && before.names.every((name, index) => name === now.names[index])) return;
  const hint = "run the command again when no other program is writing it";
  throw new CsvuError("the header changed before the rows were read", { code: "io", file: before.file, hint });
}

function* spooledChunks(spool: TempFile, start: number, end: number): Generator<Buffer> {
  for (let offset = start; offset < end; offset += CHUNK) {
    const chunk = Buffer.allocUnsafe(Math.min(CHUNK, end - offset));
    spool.read(chunk, 0, chunk.length, offset);
    yield chunk;
  }
}

function reopened(path: string, size: number, host: Host): Exclude<Input, string> {
  const extent = { size, position: 0 };
  watcher?.follow(extent);
  const open = async (): Promise<ByteSource> => {
    const source = await openRaw(path, host);
    // It counts as read once it has its turn, which is close enough for one file among many.
    extent.position = size;
    if ((source.size ?? 0) >= size) return source;
    await source.close();
    throw shrankError(path);
  };
  return { name: path, open };
}

/** The input in a form that can be opened twice. A pipe or a download is read once, into `spool`. */
export async function repeatable(input: Input, host: Host, spool: TempFile): Promise<Exclude<Input, string>> {
  const source = await openRaw(input, host);
  try {
    if (isPath(input) && source.file) return reopened(input, source.size!, host);
    const [start, { charset }] = [spool.size, source];
    for await (const chunk of source) spool.append(chunk);
    const end = spool.size;
    return { name: inputName(input), open: () => ByteSource.of(spooledChunks(spool, start, end), charset) };
  } finally {
    await source.close();
  }
}
