// Chooses the SQL type that holds all of a column's values exactly.
import type { ColumnType } from "../../../core/table/index.js";
import { Decimal } from "../../../core/values/index.js";
import { NumberRange } from "../../../support/duckdb/index.js";

/** Up to here, a decimal is stored in 64 bits, which every reader of Parquet knows. */
const SHORT_WIDTH = 18;
const NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d{1,3})?$/i;
const CLOCK = /(?:^|T)\d\d:\d\d:[0-5]\d(?:\.(\d*?)0*)?(Z|[+-].*)?$/;

function numberType(values: Iterable<string>): string | undefined {
  const range = new NumberRange();
  let fitsDouble = true;
  for (const text of values) {
    if (!NUMBER.test(text)) return undefined;
    const [exact, double] = [Decimal.of(text), Number(text)];
    range.add(exact);
    if (text.length > 15 || /e/i.test(text))
      fitsDouble &&= Number.isFinite(double) && Decimal.of(double).compare(exact) === 0;
  }
  const type = range.type(range.digits <= SHORT_WIDTH ? SHORT_WIDTH : undefined);
  return type === "DOUBLE" && !fitsDouble ? undefined : type;
}

/** A time with no offset is no instant, so it cannot share a column with those that are. */
function clockType(values: Iterable<string>, type: "TIME" | "TIMESTAMP"): string | undefined {
  let [digits, hasLocal, hasOffset, fitsNanoseconds] = [0, false, false, true];
  for (const text of values) {
    const clock = CLOCK.exec(text);
    if (!clock && text.includes(":")) return undefined;
    digits = Math.max(digits, clock?.[1]?.length ?? 0);
    if (clock?.[2]) hasOffset = true;
    else hasLocal = true;
    fitsNanoseconds &&= text >= "1678" && text < "2262";
  }
  if (hasOffset) return type === "TIMESTAMP" && !hasLocal && digits <= 6 ? "TIMESTAMPTZ" : undefined;
  if (digits <= 6) return type;
  return type === "TIMESTAMP" && digits <= 9 && fitsNanoseconds ? "TIMESTAMP_NS" : undefined;
}

/** `values` are plain, and not null. Undefined if only text can hold them. */
export function parquetType(type: ColumnType, values: Iterable<string>): string | undefined {
  switch (type) {
    case "string":
      return undefined;
    case "time":
      return clockType(values, "TIME");
    case "datetime":
      return clockType(values, "TIMESTAMP");
    case "boolean":
    case "date":
    case "month":
      // Under --null, an empty cell may be a string.
      for (const text of values) if (text === "") return undefined;
      return type === "boolean" ? "BOOLEAN" : "DATE";
    default:
      return numberType(values);
  }
}
