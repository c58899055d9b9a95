// Calls between two threads: each one calls the methods of the other's service.
import { isUint8Array } from "node:util/types";
import { ErrorSerializer, type SerializedError } from "./error-serializer.js";

export type Message =
  | { readonly call: number; readonly method: string; readonly args: readonly unknown[] }
  | { readonly reply: number; readonly value?: unknown; readonly error?: SerializedError };

type Send = (message: Message, transfers: ArrayBuffer[]) => void;

type Method = (...args: never[]) => unknown;

/** What one thread offers the other. Arguments and results are plain data. Bytes must not be nested in other data. */
export type Service<Methods> = { [Name in keyof Methods]: Method };

/** Copies bytes for transfer. They are often a view of the heap, which would otherwise be cloned whole. */
function transferable(value: unknown, transfers: ArrayBuffer[]): unknown {
  if (!isUint8Array(value)) return value;
  const copy = new Uint8Array(value);
  transfers.push(copy.buffer);
  return copy;
}

/** One end of a job that two threads share. */
export class Peer<Other extends Service<Other>> {
  service: object = {};
  private readonly errors = new ErrorSerializer();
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
      const transfers: ArrayBuffer[] = [];
      const call = this.calls++;
      this.send({ call, method, args: args.map((arg) => transferable(arg, transfers)) }, transfers);
      this.waiting.set(call, { resolve, reject });
    });
  }

  /** Makes a call without waiting for its result. */
  tell<Name extends keyof Other & string>(method: Name, ...args: Parameters<Other[Name]>): void {
    this.call(method, ...args).catch(() => undefined);
  }

  receive(message: Message): void {
    if ("call" in message) return void this.answer(message.call, message.method, message.args);
    const { resolve, reject } = this.waiting.get(message.reply)!;
    this.waiting.delete(message.reply);
    if (message.error) reject(this.errors.deserialize(message.error));
    else resolve(message.value as never);
  }

  /** Rejects all calls, because the other thread has ended. */
  fail(error: Error): void {
    this.failure = error;
    for (const { reject } of this.waiting.values()) reject(error);
    this.waiting.clear();
  }

  private async answer(reply: number, method: string, args: readonly unknown[]): Promise<void> {
    try {
      const transfers: ArrayBuffer[] = [];
      const value = await (this.service as Record<string, (...args: unknown[]) => unknown>)[method]!(...args);
      this.send({ reply, value: transferable(value, transfers) }, transfers);
    } catch (error) {
      this.send({ reply, error: this.errors.serialize(error) }, []);
    }
  }
}
