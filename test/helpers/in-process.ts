// Runs the command line in this process, from arguments to bytes. It needs no test runner.
import { main } from "../../src/cli/main.js";
import { ByteSource } from "../../src/io/input/byte-source.js";

type Stdin = string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/**
 * `batchRows: 1` puts one row in each batch and overwrites used batches. If `stdin` is a list, each item is a chunk.
 */
export async function csvuBytes(args: readonly string[], stdin: Stdin = "", settings: object = {}) {
  const chunks: Buffer[] = [];
  let stderr = "";
  const exit = await main(args, {
    blocking: true,
    stdinIsTerminal: false,
    stdin: () => ByteSource.of(typeof stdin === "string" || stdin instanceof Uint8Array ? [stdin] : stdin),
    stdout: () => ({ write: async (data) => void chunks.push(Buffer.from(data)), commit: async () => {}, abort() {} }),
    stderr: (text) => void (stderr += text),
    ...settings,
  });
  return { exit, stdout: Buffer.concat(chunks), stderr };
}

export async function csvu(args: readonly string[], stdin: Stdin = "", settings: object = {}) {
  const result = await csvuBytes(args, stdin, settings);
  return { ...result, stdout: result.stdout.toString() };
}
