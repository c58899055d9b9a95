import { isUint8Array } from "node:util/types";
import { Faults, type Fault } from "./error-serializer.js";

export type Message =
  | { readonly call: number; readonly method: string; readonly args: readonly unknown[] }
  | { readonly reply: number; readonly value?: unknown; readonly fault?: Fault };

export type Send = (message: Message, moved: ArrayBuffer[]) => void;

type Method = (...args: never[]) => unknown;

/** What one thread offers the other. Arguments and results are plain data; bytes must not lie inside other data. */
export type Service<Methods> = { [Name in keyof Methods]: Method };

/** Bytes are often a view of the heap, which would be cloned whole. */
function detached(value: unknown, moved: ArrayBuffer[]): unknown {
  if (!isUint8Array(value)) return value;
  const copy = new Uint8Array(value);
  moved.push(copy.buffer);
  return copy;
}

/** One end of a job that two threads share: each calls the methods of the other's service. */
export class Peer<Other extends Service<Other>> {
  service: object = {};
  private readonly faults = new Faults();
  private readonly waiting = new Map<number, { resolve(value: never): void; reject(error: unknown): void }>();
  private calls = 0;
  private failure: Error | undefined;

  constructor(private readonly send: Send) {}

  call<Name extends keyof Other & string>(
    method: Name,
    ...args: Parameters<Other[Name]>
  ): Promise<Awaited<ReturnType<Other[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      const moved: ArrayBuffer[] = [];
      const call = this.calls++;
      this.send({ call, method, args: args.map((arg) => detached(arg, moved)) }, moved);
      this.waiting.set(call, { resolve, reject });
    });
  }

  /** A call whose outcome nobody waits for. */
  tell<Name extends keyof Other & string>(method: Name, ...args: Parameters<Other[Name]>): void {
    this.call(method, ...args).catch(() => undefined);
  }

  receive(message: Message): void {
    if ("call" in message) return void this.answer(message.call, message.method, message.args);
    const { resolve, reject } = this.waiting.get(message.reply)!;
    this.waiting.delete(message.reply);
    if (message.fault) reject(this.faults.unpack(message.fault));
    else resolve(message.value as never);
  }

  /** The other thread is gone. */
  fail(error: Error): void {
    this.failure = error;
    for (const { reject } of this.waiting.values()) reject(error);
    this.waiting.clear();
  }

  private async answer(reply: number, method: string, args: readonly unknown[]): Promise<void> {
    try {
      const moved: ArrayBuffer[] = [];
      const value = await (this.service as Record<string, (...args: unknown[]) => unknown>)[method]!(...args);
      this.send({ reply, value: detached(value, moved) }, moved);
    } catch (error) {
      this.send({ reply, fault: this.faults.pack(error) }, []);
    }
  }
}
