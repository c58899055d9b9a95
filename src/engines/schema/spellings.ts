// The ways in which Table Schema can describe a column of some reading, from the strictest to the loosest.
import type { DecimalMark } from "../../core/table/index.js";

export interface FieldType {
  readonly type: string;
  readonly format?: string;
  readonly decimalChar?: string | undefined;
  readonly groupChar?: string | undefined;
  readonly bareNumber?: false | undefined;
  readonly trueValues?: readonly string[];
  readonly falseValues?: readonly string[];
}

const GROUP_MARKS = [" ", "\u00a0", "\u202f", "\u2009", "'", "\u2019"];
const CLOCK = /\d\d?:\d\d(:\d\d)?(?:([.,])\d+)?(?:(\s?)[ap]m)?(?:( ?)(?:Z|[+-]\d\d:?\d\d))?/i;
const PIECE = /\d+|(?!T\s*$)\p{L}+/gu;

export function* numberTypes(type: "integer" | "number", mark: DecimalMark): Generator<FieldType> {
  const decimalChar = type === "number" && mark === "," ? mark : undefined;
  for (const bareNumber of [undefined, false] as const)
    for (const groupChar of [undefined, mark === "," ? "." : ",", ...GROUP_MARKS])
      yield { type, decimalChar, groupChar, bareNumber };
}

export function booleanType(cells: readonly string[]): FieldType {
  const trueValues = cells.filter((cell) => /true/i.test(cell));
  return { type: "boolean", trueValues, falseValues: cells.filter((cell) => !/true/i.test(cell)) };
}

function clockFormat([, seconds, point, halfGap, zoneGap]: RegExpExecArray): string {
  const [hour, half] = halfGap === undefined ? ["%H", ""] : ["%I", `${halfGap}%p`];
  return `${hour}:%M${seconds ? ":%S" : ""}${point ? `${point}%f` : ""}${half}${zoneGap === undefined ? "" : `${zoneGap}%z`}`;
}

function codeOf(part: string | undefined, piece: string): string {
  const isName = !/\d/.test(piece);
  if (part === "Y") return piece.length === 2 ? "%y" : "%Y";
  if (part === "m" && isName) return piece.length > 3 ? "%B" : "%b";
  if (part === "a") return piece.length > 3 ? "%A" : "%a";
  return part ? `%${part}` : piece;
}

/** The formats that have the layout of this date, month or time: one for each order of its parts. */
export function formatsLike(cell: string): string[] {
  const clock = CLOCK.exec(cell);
  const day = cell.slice(0, clock?.index);
  const time = clock ? clockFormat(clock) + cell.slice(clock.index + clock[0].length) : "";
  const count = day.match(PIECE)?.length ?? 0;
  return ["", "Ym", "mY", "Ymd", "dmY", "mdY", "admY", "amdY"]
    .filter((order) => order.length === count)
    .map((order) => {
      let at = 0;
      return day.replace(PIECE, (piece) => codeOf(order[at++], piece)) + time;
    });
}
