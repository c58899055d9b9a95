// DuckDB's values as cells: decimals with their scale, doubles as computed numbers, dates as ISO, the nested as JSON.
import type { DuckDBResult, DuckDBType, DuckDBValue } from "@duckdb/node-api";
import type * as Duck from "@duckdb/node-api";
import type { Cell } from "../table/index.js";
import { Decimal, formatNumber } from "../values/index.js";

type Spell = (value: DuckDBValue) => string;

export type ValueKind = "exact" | "double" | "date" | "boolean" | "nested" | "text";

/** From a type's name in SQL. */
export function kindOf(type: string): ValueKind {
  if (/\]$|^(?:STRUCT|MAP|TUPLE)\b/.test(type)) return "nested";
  if (/^(?:DECIMAL\b|U?(?:TINY|SMALL|BIG|HUGE)INT$|U?INTEGER$)/.test(type)) return "exact";
  if (type === "DOUBLE" || type === "FLOAT") return "double";
  if (type === "DATE" || type.startsWith("TIMESTAMP")) return "date";
  return type === "BOOLEAN" ? "boolean" : "text";
}

export function spellDouble(value: number): string {
  return Number.isFinite(value) ? formatNumber(value) : String(value);
}

/** With the fewest digits that give the same single-precision number. */
function spellFloat(value: number): string {
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return spellDouble(short);
  }
  return spellDouble(Number(value.toPrecision(9)));
}

function isoTime(value: unknown): string {
  return String(value).replace(/ (?=\d\d:)/, "T");
}

function jsonSpeller(api: typeof Duck, type: DuckDBType): Spell {
  const kind = kindOf(type.toString());
  const spell = speller(api, type);
  const isBare = (value: DuckDBValue): boolean =>
    kind === "double" ? Number.isFinite(value) : kind !== "text" && kind !== "date";
  return (value) => (value === null ? "null" : isBare(value) ? spell(value) : JSON.stringify(spell(value)));
}

function speller(api: typeof Duck, type: DuckDBType): Spell {
  const { DuckDBTypeId: Id } = api;
  switch (type.typeId) {
    case Id.DECIMAL:
      return (value) => new Decimal((value as Duck.DuckDBDecimalValue).value, type.scale).toFixed();
    case Id.DOUBLE:
      return (value) => spellDouble(value as number);
    case Id.FLOAT:
      return (value) => spellFloat(value as number);
    case Id.DATE:
      return (value) => {
        const date = value as Duck.DuckDBDateValue;
        return date.isFinite ? String(date) : date.days > 0 ? "infinity" : "-infinity";
      };
    // The package would write these two in the machine's time zone.
    case Id.TIMESTAMP_TZ:
      return (value) => inUtc(api.timestampValue((value as Duck.DuckDBTimestampTZValue).micros));
    case Id.TIMESTAMP_TZ_NS:
      return (value) => inUtc(api.timestampNanosValue((value as Duck.DuckDBTimestampTZNanosecondsValue).nanos));
    case Id.LIST:
    case Id.ARRAY: {
      const item = jsonSpeller(api, type.valueType);
      return (value) => `[${(value as Duck.DuckDBListValue).items.map(item).join()}]`;
    }
    case Id.STRUCT: {
      const members = type.entryNames.map((name, index) => [name, jsonSpeller(api, type.entryTypes[index]!)] as const);
      return (value) => {
        const { entries } = value as Duck.DuckDBStructValue;
        return `{${members.map(([name, spell]) => `${JSON.stringify(name)}:${spell(entries[name] ?? null)}`).join()}}`;
      };
    }
    case Id.MAP: {
      const [spellKey, spellValue] = [speller(api, type.keyType), jsonSpeller(api, type.valueType)];
      return (map) => {
        const { entries } = map as Duck.DuckDBMapValue;
        return `{${entries.map(({ key, value }) => `${JSON.stringify(spellKey(key))}:${spellValue(value)}`).join()}}`;
      };
    }
    default:
      return kindOf(type.toString()) === "date" ? isoTime : String;
  }
}

function inUtc(timestamp: unknown): string {
  return isoTime(timestamp).replace(/(?<=\d)$/, "Z");
}

/** The rows of a result, some two thousand at a time. */
export async function* resultCells(result: DuckDBResult): AsyncGenerator<Cell[][]> {
  const api = await import("@duckdb/node-api");
  const spellers = result.columnTypes().map((type) => speller(api, type));
  for await (const chunk of result) {
    const rows = Array.from({ length: chunk.rowCount }, (): Cell[] => []);
    spellers.forEach((spell, index) => {
      const vector = chunk.getColumnVector(index);
      for (let at = 0; at < rows.length; at++) {
        const value = vector.getItem(at);
        rows[at]!.push(value === null ? null : spell(value));
      }
    });
    yield rows;
  }
}
