// What `read` returns. Each use opens the source again, unless it can be read only once.
import { CsvuError, quoted, usageError } from "../../core/diagnostics/index.js";
import type { Header } from "../../core/table/index.js";
import { flattenBatches } from "./flatten-batches.js";
import { planReading } from "./plan.js";
import { Reading } from "./reading.js";
import { originOf, type Origin } from "./source.js";
import type { ReadOptions, Source } from "./types.js";

/** A stream stays open after `fields()`, for the records that may be asked for next, or never. */
const abandoned = new FinalizationRegistry<Reading>((reading) => void reading.close().catch(() => undefined));

export class Reader<Item> {
  readonly #options: ReadOptions;
  #origin: Origin | undefined;
  #sourceError: unknown;
  /** The latest pass over the source. */
  #opened: Promise<Reading> | undefined;
  /** A pass that `fields()` opened and that nothing has read from yet. */
  #unread: Promise<Reading> | undefined;
  readonly #reported = new Set<string>();

  constructor(source: Source, options: ReadOptions) {
    this.#options = options;
    try {
      this.#origin = originOf(source);
    } catch (error) {
      // Every failure comes as a rejection.
      this.#sourceError = error;
    }
  }

  [Symbol.asyncIterator](): AsyncIterator<Item> {
    return flattenBatches(this.batches());
  }

  async *batches(): AsyncGenerator<Item[], void> {
    const reading = await this.#take();
    try {
      for (let records; (records = await reading.next());) yield records as Item[];
    } finally {
      await this.#close(reading);
    }
  }

  async fields(): Promise<string[]> {
    const opening = this.#opened ?? (this.#unread = this.#take());
    const reading = await opening;
    if (this.#unread === opening) {
      if (this.#origin!.isSingleUse) {
        abandoned.register(this, reading, reading);
      } else {
        this.#unread = undefined;
        await this.#close(reading);
      }
    }
    return [...reading.header.names];
  }

  async toArray(): Promise<Item[]> {
    const all: Item[] = [];
    for await (const records of this.batches()) for (const record of records) all.push(record);
    return all;
  }

  async toMap<Key>(key: string | ((record: Item) => Key)): Promise<Map<Key, Item>> {
    const reading = await this.#take();
    try {
      const keyOf = typeof key === "function" ? key : this.#fieldGetter<Key>(key, reading);
      const map = new Map<Key, Item>();
      for (let records; (records = (await reading.next()) as Item[] | undefined);) {
        records.forEach((record, index) => {
          const value = keyOf(record);
          if (map.has(value)) throw repeatedKey(value, this.#origin!.file, reading.lineOf(index));
          map.set(value, record);
        });
      }
      return map;
    } finally {
      await this.#close(reading);
    }
  }

  #fieldGetter<Key>(field: string, reading: Reading): (record: Item) => Key {
    if (typeof field !== "string") throw usageError("toMap has no key", "give a field, or a function of the record");
    try {
      const member = memberFor(reading.header, field, this.#options.arrays);
      return (record) => (record as Record<string | number, Key>)[member]!;
    } catch (error) {
      throw reading.located(error);
    }
  }

  async #take(): Promise<Reading> {
    const [origin, unread] = [this.#origin, this.#unread];
    if (!origin) throw this.#sourceError;
    this.#unread = undefined;
    if (unread) {
      const reading = await unread;
      abandoned.unregister(reading);
      return reading;
    }
    if (origin.isSingleUse && this.#opened)
      throw usageError("a stream can be read only once", "keep the records with toArray()");
    return (this.#opened = Reading.open(origin, planReading(origin, this.#options), this.#options));
  }

  async #close(reading: Reading): Promise<void> {
    await reading.close();
    for (const line of reading.noteLines()) {
      if (!this.#reported.has(line)) this.#options.onNote?.(line);
      this.#reported.add(line);
    }
  }
}

/** An empty input has no fields and no records, so any key is accepted. */
function memberFor(header: Header, field: string, isArray: boolean | undefined): string | number {
  if (header.width === 0) return field;
  const index = header.indexOf(field);
  return isArray ? index : header.names[index]!;
}

function repeatedKey(key: unknown, file: string | undefined, line: number): CsvuError {
  return new CsvuError(`the key ${quoted(String(key))} is repeated`, {
    code: "conflict",
    file,
    line: line || undefined,
    hint: "choose a key that tells the records apart",
  });
}
