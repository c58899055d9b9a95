// The SQL that spells a stored value as a cell, and the SQL that turns such a cell back.
import { kindOf } from "../../../support/duckdb/index.js";

function isoTime(value: string): string {
  return `replace(replace(${value}::VARCHAR, ' ', 'T'), 'T(BC)', ' (BC)')`;
}

/** Undefined for a type that DuckDB spells in another way than csvu. Doubles still need `respellDouble`. */
export function spelled(value: string, type: string): string | undefined {
  if (type === "TIMESTAMP WITH TIME ZONE") {
    const inUtc = `${isoTime(`make_timestamp(epoch_us(${value}))`)} || 'Z'`;
    return `CASE WHEN isfinite(${value}) THEN ${inUtc} ELSE ${value}::VARCHAR END`;
  }
  if (/^TIMESTAMP(?:_[MN]?S)?$/.test(type)) return isoTime(value);
  // With no room for a whole digit, DuckDB writes .5.
  if (/^DECIMAL\((\d+), ?\1\)$/.test(type)) return `regexp_replace(${value}::VARCHAR, '^(-?)\\.', '\\10.')`;
  const isAlike = /^(?:VARCHAR|JSON|BOOLEAN|DATE|TIME|UUID)$/.test(type) || /exact|double/.test(kindOf(type));
  return isAlike ? `${value}::VARCHAR` : undefined;
}

/** The value of a type that a cell spells, or else null. */
export function restored(cell: string, type: string): string {
  return `TRY_CAST(${kindOf(type) === "nested" ? `TRY_CAST(${cell} AS JSON)` : cell} AS ${type})`;
}

function significantDigits(text: string): string {
  return `trim(regexp_replace(${text}, '[eE].*|\\D', '', 'g'), '0')`;
}

/** A nested value's JSON, without the two habits in which DuckDB differs: 1.0 for 1, and a space before a time. */
function comparableJson(json: string): string {
  return `regexp_replace(regexp_replace(json(${json})::VARCHAR, '\\.0\\b', '', 'g'), '(\\d)T(\\d)', '\\1 \\2', 'g')`;
}

/** Whether the type holds all that a cell says. A cast alone would round 1.5 to an integer, or cut a time off a date. */
export function isRestorable(cell: string, type: string): string {
  const value = restored(cell, type);
  const text = spelled(value, type) ?? `${value}::VARCHAR`;
  const kind = kindOf(type);
  let isSame = `${text} = ${cell}`;
  if (kind === "nested") isSame = `${comparableJson(`to_json(${value})`)} = ${comparableJson(cell)}`;
  if (kind === "double")
    isSame = `CASE WHEN ${isSame} THEN true ELSE ${significantDigits(text)} = ${significantDigits(cell)} END`;
  return `CASE WHEN ${cell} IS NULL THEN true WHEN ${value} IS NULL THEN false ELSE ${isSame} END`;
}
