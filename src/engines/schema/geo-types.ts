// The geographic types of Table Schema.
import type { CellType } from "./cell-type.js";
import type { Descriptor } from "./descriptor.js";
import { jsonType, parsedJson } from "./json-types.js";
import { isObject } from "./json.js";

type Test = (value: unknown) => boolean;

const DEGREES = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i;

function pointOf(parts: unknown): string | undefined {
  if (!Array.isArray(parts) || parts.length !== 2) return undefined;
  const [lon, lat] = parts as unknown[];
  const isPoint = typeof lon === "number" && typeof lat === "number" && Math.abs(lon) <= 180 && Math.abs(lat) <= 90;
  return isPoint ? `${lon},${lat}` : undefined;
}

function namedPointOf(value: unknown): string | undefined {
  return isObject(value) && Object.keys(value).length === 2 ? pointOf([value.lon, value.lat]) : undefined;
}

const POINT_FORMATS = new Map<string, CellType["read"]>([
  ["default", (cell) => pointOf(cell.split(",").map((part) => (DEGREES.test(part) ? Number(part) : part)))],
  ["array", (cell) => pointOf(parsedJson(cell))],
  ["object", (cell) => namedPointOf(parsedJson(cell))],
]);

export function geopointType(field: Descriptor): CellType {
  return {
    read: field.choice("format", POINT_FORMATS),
    readDefault: POINT_FORMATS.get("default")!,
    fromJson(given) {
      const value = parsedJson(JSON.stringify(given));
      return pointOf(value) ?? namedPointOf(value);
    },
  };
}

function listOf(test: Test, fewest = 0): Test {
  return (value) => Array.isArray(value) && value.length >= fewest && value.every(test);
}

const isPosition = listOf((value) => typeof value === "number", 2);
const isLine = listOf(isPosition, 2);
const isRing: Test = (ring) =>
  listOf(isPosition, 4)(ring) && String((ring as unknown[])[0]) === String((ring as unknown[]).at(-1));
const COORDINATES = new Map<unknown, Test>([
  ["Point", isPosition],
  ["MultiPoint", listOf(isPosition)],
  ["LineString", isLine],
  ["MultiLineString", listOf(isLine)],
  ["Polygon", listOf(isRing)],
  ["MultiPolygon", listOf(listOf(isRing))],
]);

function isGeometry(value: unknown): boolean {
  if (!isObject(value)) return false;
  const { type, coordinates, geometries } = value;
  if (type === "GeometryCollection") return listOf(isGeometry)(geometries);
  const fits = COORDINATES.get(type);
  return fits !== undefined && Array.isArray(coordinates) && (coordinates.length === 0 || fits(coordinates));
}

function isFeature(value: unknown): boolean {
  if (!isObject(value) || value.type !== "Feature") return false;
  return (value.geometry === null || isGeometry(value.geometry)) && isObject(value.properties ?? {});
}

function isGeoJson(value: unknown): boolean {
  if (isObject(value) && value.type === "FeatureCollection") return listOf(isFeature)(value.features);
  return isFeature(value) || isGeometry(value);
}

function isTopology(value: unknown): boolean {
  if (!isObject(value) || value.type !== "Topology" || !isObject(value.objects)) return false;
  return Object.values(value.objects).every(isObject) && listOf(isLine)(value.arcs);
}

const GEOJSON_FORMATS = new Map([
  ["default", isGeoJson],
  ["topojson", isTopology],
]);

export function geojsonType(field: Descriptor): CellType {
  return jsonType(field.choice("format", GEOJSON_FORMATS));
}
