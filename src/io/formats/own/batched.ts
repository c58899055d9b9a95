// Runs the functions of a user's format, and checks what they yield. They work row by row, and csvu in batches, which
// can also pass between threads.
import { isUint8Array } from "node:util/types";
import { CsvuError, messageOf } from "../../../core/diagnostics/index.js";
import { extensionsOf, type DeclaredFormat } from "./declaration.js";

export type TextRows = string[][];

export interface BatchedFormat {
  readonly name: string;
  readonly extensions: readonly string[];
  readonly read?: ((bytes: AsyncIterable<Uint8Array>) => AsyncIterable<TextRows>) | undefined;
  readonly write?: ((batches: AsyncIterable<TextRows>) => AsyncIterable<string | Uint8Array>) | undefined;
}

/** In characters, with one more for each cell. */
export const BATCH_SIZE = 32 * 1024;

export function sizeOf(cells: readonly string[]): number {
  return cells.reduce((size, cell) => size + cell.length + 1, 1);
}

function described(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  return Array.isArray(value) ? "an array" : typeof value === "object" ? "an object" : `a ${typeof value}`;
}

async function iterable(result: unknown, side: string): Promise<AsyncIterable<unknown>> {
  const value: unknown = await result;
  if (typeof value === "object" && value && (Symbol.asyncIterator in value || Symbol.iterator in value))
    return value as AsyncIterable<unknown>;
  throw new TypeError(`${side} returned ${described(value)}; write it as a generator, with async *${side}`);
}

/** The copy lets the format use its array again. */
function checkedRow(row: unknown): string[] {
  if (!Array.isArray(row))
    throw new TypeError(`read yielded ${described(row)}; yield an array of strings for each row`);
  const at = row.findIndex((cell) => typeof cell !== "string");
  if (at >= 0) throw new TypeError(`read yielded ${described(row[at])} as cell ${at + 1}; convert it with String()`);
  return [...(row as string[])];
}

async function* readBatches(format: DeclaredFormat, bytes: AsyncIterable<Uint8Array>): AsyncGenerator<TextRows> {
  let batch: TextRows = [];
  let [size, line] = [0, 1];
  try {
    for await (const given of await iterable(format.read!(bytes), "read")) {
      const row = checkedRow(given);
      batch.push(row);
      line++;
      if ((size += sizeOf(row)) < BATCH_SIZE) continue;
      yield batch;
      [batch, size] = [[], 0];
    }
  } catch (cause) {
    if (cause instanceof CsvuError) throw cause;
    throw new CsvuError(`cannot read the format ${format.name}: ${messageOf(cause)}`, { code: "parse", line, cause });
  }
  if (batch.length > 0) yield batch;
}

async function* writeChunks(
  format: DeclaredFormat,
  batches: AsyncIterable<TextRows>,
): AsyncGenerator<string | Uint8Array> {
  async function* rows(): AsyncGenerator<string[]> {
    for await (const batch of batches) for (const row of batch) yield row;
  }
  let text = "";
  let chunks: Buffer[] = [];
  let size = 0;
  const take = (): string | Uint8Array => {
    const all = chunks.length > 0 ? Buffer.concat([...chunks, Buffer.from(text)]) : text;
    [text, chunks, size] = ["", [], 0];
    return all;
  };
  try {
    for await (const part of await iterable(format.write!(rows()), "write")) {
      if (typeof part === "string") text += part;
      else if (!isUint8Array(part)) throw new TypeError(`write yielded ${described(part)}; yield text or a Uint8Array`);
      else {
        chunks.push(Buffer.from(text), Buffer.from(part));
        text = "";
      }
      if ((size += part.length) >= BATCH_SIZE) yield take();
    }
  } catch (cause) {
    if (cause instanceof CsvuError) throw cause;
    throw new CsvuError(`cannot write the format ${format.name}: ${messageOf(cause)}`, { cause });
  }
  yield take();
}

export function batched(format: DeclaredFormat): BatchedFormat {
  return {
    name: format.name,
    extensions: extensionsOf(format),
    read: format.read && ((bytes) => readBatches(format, bytes)),
    write: format.write && ((batches) => writeChunks(format, batches)),
  };
}
