// The program's side of its own formats. Their functions run on its thread, for a job on a worker.
import { definedFormats } from "../define-format.js";
import type { Peer } from "./peer.js";
import type { FormatCaller, FormatPart, FormatWorker, PlainFormat } from "./protocol.js";

export function plainFormats(): PlainFormat[] {
  return [...definedFormats.values()].map(({ name, extensions, read, write }) => ({
    name,
    extensions,
    sides: [...(read ? ["read" as const] : []), ...(write ? ["write" as const] : [])],
  }));
}

export function formatService(worker: Pick<Peer<FormatWorker>, "call">): FormatCaller {
  const running = new Map<number, AsyncIterator<FormatPart, undefined>>();
  async function* input(use: number): AsyncGenerator<FormatPart> {
    for (let part; (part = await worker.call("formatInput", use)) !== undefined;)
      yield part instanceof Uint8Array ? Buffer.from(part.buffer) : part;
  }
  return {
    startFormat(use, name, side) {
      const output = definedFormats.get(name)![side]!(input(use) as AsyncIterable<never>);
      running.set(use, output[Symbol.asyncIterator]());
    },
    formatOutput: async (use) => (await running.get(use)!.next()).value,
    async endFormat(use) {
      const output = running.get(use);
      running.delete(use);
      await output?.return?.();
    },
  };
}
