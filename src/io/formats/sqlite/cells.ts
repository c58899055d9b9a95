// Turns SQLite's values into cells. Any column may hold values of any type.
import { randomUUID } from "node:crypto";
import { CsvuError, quoted } from "../../../core/diagnostics/index.js";
import { computedField, declaredField, type Cell, type Field } from "../../../core/table/index.js";
import { formatShortest, sqlName } from "../../../support/duckdb/index.js";
import type { Codec } from "../../encodings.js";
import { blobText } from "./blobs.js";

export type Value = null | bigint | number | string | Uint8Array;

export interface Column {
  readonly name: string;
  /** As declared. */
  readonly type: string | null;
}

/** Starts a text that arrives as hexadecimal digits. */
const IN_HEX = randomUUID();

export function isBoolean({ type }: Column, sample: readonly Value[]): boolean {
  return /^bool(ean)?$/i.test(type ?? "") && sample.every((value) => value === null || value === 0n || value === 1n);
}

/** A writer checks that the cells fit a stored type, so the first rows are enough to suggest one. */
export function storedField(column: Column, sample: readonly Value[]): Field {
  const { name } = column;
  const kinds = new Set(sample.filter((value) => value !== null).map((value) => typeof value));
  if (kinds.size === 0)
    return /char|clob|text/i.test(column.type ?? "") ? { name, storedAs: "string" } : computedField(name);
  if (isBoolean(column, sample)) return { name };
  if (kinds.size > 1) return computedField(name);
  if (kinds.has("string")) return { name, storedAs: "string" };
  if (kinds.has("object")) return { ...declaredField(name, "string"), storedAs: "text", storedType: "BLOB" };
  return { ...computedField(name), storedType: kinds.has("bigint") ? "BIGINT" : "DOUBLE" };
}

export interface TextSetup {
  /** The database's own encoding. */
  readonly encoding: string;
  /** From `--encoding`, for texts that are not valid in that. */
  readonly fallback: Codec | undefined;
  readonly file: string;
}

export class CellMaker {
  private readonly decoder: InstanceType<typeof TextDecoder>;

  constructor(private readonly setup: TextSetup) {
    this.decoder = new TextDecoder(setup.encoding, { fatal: true, ignoreBOM: true });
  }

  /**
   * The SQL for a column of the table `source`. The package cuts a text at NUL and gives U+FFFD for invalid bytes, so a
   * text with either character arrives in hexadecimal. With a fallback, every text does.
   */
  selected({ name }: Column): string {
    const value = `source.${sqlName(name)}`;
    const isOdd = this.setup.fallback ? "1" : `instr(${value}, char(0)) OR instr(${value}, char(65533))`;
    return `CASE WHEN typeof(${value}) = 'text' AND (${isOdd}) THEN '${IN_HEX}' || hex(${value}) ELSE ${value} END`;
  }

  cell(value: Value, field: string, line: number): Cell {
    if (typeof value === "string") {
      if (value.startsWith(IN_HEX)) return this.decode(Buffer.from(value.slice(IN_HEX.length), "hex"), field, line);
      if (value.includes("\ufffd")) throw this.invalid(field, line);
      return value;
    }
    if (typeof value === "bigint") return String(value);
    return typeof value === "number" ? formatShortest(value) : value && blobText(value);
  }

  private decode(bytes: Buffer, field: string, line: number): string {
    try {
      return this.decoder.decode(bytes);
    } catch {
      const { fallback } = this.setup;
      const decoder = fallback?.decoder();
      const text = decoder && decoder.decode(bytes) + decoder.decode(undefined);
      if (text === undefined || (fallback!.invalid ?? /\ufffd/).test(text)) throw this.invalid(field, line);
      return text;
    }
  }

  private invalid(field: string, line: number): CsvuError {
    const { encoding, fallback, file } = this.setup;
    const tried = fallback ? `${encoding} or ${fallback.name}` : encoding;
    return new CsvuError(`field ${quoted(field)} has text that is not valid ${tried}`, {
      code: "parse",
      file,
      line,
      hint: "give the encoding of such texts, as in --encoding windows-1252",
    });
  }
}
