// The worker's side of the program's own formats.
import { AsyncLocalStorage } from "node:async_hooks";
import { registerFormat } from "../../io/formats/own/register.js";
import type { Peer } from "./peer.js";
import type { FormatCaller, FormatPart, FormatSide, PlainFormat } from "./protocol.js";

/** All jobs of a worker share its registry, but each must call back through its own peer. */
const currentJob = new AsyncLocalStorage<FormatProxies>();

export class FormatProxies {
  private readonly inputs = new Map<number, AsyncIterator<FormatPart, undefined>>();
  private uses = 0;

  constructor(private readonly caller: Pick<Peer<FormatCaller>, "call" | "tell">) {}

  /** Does `work` with these formats in the registry. */
  with<Result>(formats: readonly PlainFormat[], work: () => Result): Result {
    for (const { name, extensions, sides } of formats) {
      const proxies = sides.map((side) => [
        side,
        (input: AsyncIterable<FormatPart>) => currentJob.getStore()!.output(name, side, input),
      ]);
      registerFormat({ name, extensions, ...(Object.fromEntries(proxies) as object) });
    }
    return formats.length > 0 ? currentJob.run(this, work) : work();
  }

  async input(use: number): Promise<FormatPart | undefined> {
    return (await this.inputs.get(use)?.next())?.value;
  }

  private async *output(name: string, side: FormatSide, input: AsyncIterable<FormatPart>): AsyncGenerator<FormatPart> {
    const { caller, inputs } = this;
    const use = this.uses++;
    inputs.set(use, input[Symbol.asyncIterator]());
    try {
      await caller.call("startFormat", use, name, side);
      for (let part; (part = await caller.call("formatOutput", use)) !== undefined;) yield part;
    } finally {
      inputs.delete(use);
      caller.tell("endFormat", use);
    }
  }
}
