// The types of Table Schema, in the standard's spellings. They are stricter than those of other commands.
import { quoted } from "../../core/diagnostics/index.js";
import { compareText } from "../../core/values/index.js";
import type { CellType } from "./cell-type.js";
import { dateType } from "./date-types.js";
import type { Descriptor } from "./descriptor.js";
import { DURATION_TYPE } from "./duration-type.js";
import { geojsonType, geopointType } from "./geo-types.js";
import { jsonType } from "./json-types.js";
import { isObject } from "./json.js";
import { listType } from "./list-type.js";
import { YEAR, numberType } from "./number-types.js";

const ATOM = String.raw`[^\s\p{Cc}@.,;:<>()[\]\\"]+`;
const STRING_FORMATS = new Map<string, Pick<RegExp, "test"> | undefined>([
  ["default", undefined],
  ["binary", { test: (cell) => cell.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(cell) }],
  ["email", new RegExp(String.raw`^${ATOM}(?:\.${ATOM})*@[\p{L}\p{M}\p{N}-]+(?:\.[\p{L}\p{M}\p{N}-]+)+$`, "u")],
  ["uri", /^[a-zA-Z][a-zA-Z\d+.-]*:(?!.*%(?![\da-fA-F]{2}))[^\s\p{Cc}<>"\\^`{|}]+$/u],
  ["uuid", /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i],
]);

export const ANY: CellType = { read: (cell) => cell };
const YEAR_MONTH: CellType = {
  read: (cell) => (/^\d{4}-(?:0[1-9]|1[0-2])$/.test(cell) ? cell : undefined),
  compare: compareText,
};

function stringType(field: Descriptor): CellType {
  const pattern = field.choice("format", STRING_FORMATS);
  if (!pattern) return ANY;
  return { read: (cell) => (pattern.test(cell) ? cell : undefined) };
}

function booleanType(field: Descriptor): CellType {
  const trues = new Set(field.texts("trueValues") ?? ["true", "True", "TRUE", "1"]);
  const falses = new Set(field.texts("falseValues") ?? ["false", "False", "FALSE", "0"]);
  return {
    read: (cell) => (trues.has(cell) ? "true" : falses.has(cell) ? "false" : undefined),
    readDefault: (cell) => (cell === "true" || cell === "false" ? cell : undefined),
  };
}

const ITEM_TYPES = new Map(
  ["string", "integer", "number", "boolean", "date", "datetime", "time"].map((name) => [name, name]),
);

/** Items have the default spelling of their type. */
function listOfItems(field: Descriptor): CellType {
  const delimiter = field.text("delimiter") ?? ",";
  if (delimiter === "") throw field.wrong("delimiter", "the text between two items");
  return listType(typeOf(field.child({ type: field.choice("itemType", ITEM_TYPES) }, field.label)), delimiter);
}

const WITH_FORMATS = new Map<string, (field: Descriptor) => CellType>([
  ["string", stringType],
  ["date", (field) => dateType(field, "date")],
  ["datetime", (field) => dateType(field, "datetime")],
  ["time", (field) => dateType(field, "time")],
  ["geopoint", geopointType],
  ["geojson", geojsonType],
]);
const TYPES = new Map<string, (field: Descriptor) => CellType>([
  ...WITH_FORMATS,
  ["integer", (field) => numberType(field, true)],
  ["number", (field) => numberType(field, false)],
  ["boolean", booleanType],
  ["year", () => YEAR],
  ["yearmonth", () => YEAR_MONTH],
  ["duration", () => DURATION_TYPE],
  ["object", () => jsonType(isObject)],
  ["array", () => jsonType(Array.isArray)],
  ["list", listOfItems],
  ["any", () => ANY],
]);

export function typeOf(field: Descriptor): CellType {
  const name = field.text("type") ?? "string";
  const make = TYPES.get(name);
  if (!make) throw field.error(`has the unknown type ${quoted(name)}`, `use ${[...TYPES.keys()].join(", ")}`);
  if (!WITH_FORMATS.has(name) && (field.text("format") ?? "default") !== "default") {
    throw field.wrong("format", `none for the type ${name}`);
  }
  return make(field);
}
