// The duration type of Table Schema, which is that of XML Schema.
import type { CellType } from "./cell-type.js";

const DURATION = /^(-?)P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;
/** Months differ in length. One duration is longer than another if it ends later from each of these years and months. */
const STARTS = [
  [1696, 8],
  [1697, 1],
  [1903, 2],
  [1903, 6],
] as const;

/** The value is the months and the seconds. */
function read(cell: string): string | undefined {
  const match = DURATION.exec(cell);
  if (!match) return undefined;
  const sign = match[1] ? -1 : 1;
  const part = (group: number): number => sign * Number(match[group] ?? 0);
  return `${12 * part(2) + part(3)} ${86_400 * part(4) + 3600 * part(5) + 60 * part(6) + part(7)}`;
}

function compare(a: string, b: string): number {
  const end = (value: string, year: number, month: number): number => {
    const [months, seconds] = value.split(" ").map(Number) as [number, number];
    return Date.UTC(year, month + months) / 1000 + seconds;
  };
  const signs = STARTS.map(([year, month]) => Math.sign(end(a, year, month) - end(b, year, month)));
  return signs.every((sign) => sign === signs[0]) ? signs[0]! : NaN;
}

export const DURATION_TYPE: CellType = { read, compare };
