// The number types of Table Schema.
import { Decimal } from "../../core/values/index.js";
import { literal } from "../../core/values/patterns.js";
import type { CellType } from "./cell-type.js";
import type { Descriptor } from "./descriptor.js";

const SPECIAL = new Map([
  ["nan", "NaN"],
  ["inf", "Infinity"],
  ["-inf", "-Infinity"],
]);
/** A longer exponent would take too much memory to write out. */
const FITS_DECIMAL = /^[+-]?[\d.]+(?:e[+-]?\d{1,3})?$/i;

export function numberKey(value: string): string {
  return /^[1-9]\d*$/.test(value) || !FITS_DECIMAL.test(value) ? value : Decimal.of(value).toString();
}

function compare(a: string, b: string): number {
  if (Number(a) !== Number(b)) return Number(a) - Number(b);
  return FITS_DECIMAL.test(a) && FITS_DECIMAL.test(b) ? Decimal.of(a).compare(Decimal.of(b)) : 0;
}

function reader(isInteger: boolean, point = ".", group = "", isBare = true): CellType["read"] {
  const whole = group ? String.raw`\d+(?:${literal(group)}\d+)*` : String.raw`\d+`;
  const mark = literal(point);
  const body = isInteger ? whole : String.raw`(?:${whole}(?:${mark}\d*)?|${mark}\d+)(?:[eE][+-]?\d+)?`;
  const pattern = new RegExp(isBare ? `^([+-]?)(${body})$` : String.raw`^[^\d+-]*?([+-]?)[^\d+-]*?(${body})\D*$`);
  const isPlain = isBare && !group && point === ".";
  return (cell) => {
    if (!pattern.test(cell)) return isInteger ? undefined : SPECIAL.get(cell.toLowerCase());
    if (isPlain) return cell;
    const [, sign, digits] = pattern.exec(cell)!;
    return sign + (group ? digits!.replaceAll(group, "") : digits!).replace(point, ".");
  };
}

export function numberType(field: Descriptor, isInteger: boolean): CellType {
  const point = isInteger ? undefined : field.text("decimalChar");
  const group = field.text("groupChar");
  if (point !== undefined && !/^\D+$/.test(point)) throw field.wrong("decimalChar", "a mark such as a comma");
  if (group && (/\d/.test(group) || (!isInteger && group === (point ?? ".")))) {
    throw field.wrong("groupChar", 'a mark other than the "decimalChar"');
  }
  return {
    read: reader(isInteger, point, group, field.flag("bareNumber")),
    readDefault: reader(isInteger),
    key: numberKey,
    compare,
    isNumeric: true,
  };
}

export const YEAR: CellType = {
  read: (cell) => (/^\d{4}$/.test(cell) ? cell : undefined),
  key: numberKey,
  compare,
  isNumeric: true,
};
