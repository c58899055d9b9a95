// The reading of a column whose cells come from several others.
import type { ColumnType, DecimalMark, Field, Reading, Spelling } from "../table/index.js";

type Part = Partial<Reading>;

function distinct<T>(values: readonly (T | undefined)[]): T[] {
  return [...new Set(values)].filter((value) => value !== undefined);
}

function only<T>(values: readonly (T | undefined)[]): T | undefined {
  const [first, second] = distinct(values);
  return second === undefined ? first : undefined;
}

/** The type that holds the values of all these types. */
export function commonType(types: readonly (ColumnType | undefined)[]): ColumnType | undefined {
  const present = distinct(types);
  if (present.length <= 1) return present[0];
  if (present.every((type) => type === "integer" || type === "number" || type === "percent")) return "number";
  return present.every((type) => type === "date" || type === "datetime") ? "datetime" : "string";
}

function markInUse({ decimalMark, isMarkAssumed, borrowMark }: Part): DecimalMark | undefined {
  return decimalMark ?? (isMarkAssumed ? (borrowMark?.()?.mark ?? ".") : undefined);
}

/** A part that reads in two ways agrees with no other, since their cells are no evidence for its own. */
function disagree<T>(parts: readonly Part[], kind: "number" | "date", choiceOf: (part: Part) => T): boolean {
  const choices = parts.map((part) => (part.ambiguity && part.kind === kind ? "unclear" : choiceOf(part)));
  return distinct(choices).length > 1;
}

/** What holds for a cell that may be from any of the parts. Where they disagree, a cell must speak for itself. */
export function mergedSpelling(all: readonly Part[]): Spelling {
  const parts = all.map((part): Part => part.ofRow?.() ?? part);
  const hasBothMarks = parts.some((part) => part.hasBothMarks) || disagree(parts, "number", markInUse);
  const dottedOrders = distinct(parts.map((part) => part.dottedOrder));
  const hasBothOrders =
    parts.some((part) => part.hasBothOrders) ||
    dottedOrders.length > 1 ||
    disagree(parts, "date", (part) => part.dateOrder);
  const [missing] = distinct(parts.map((part) => part.missing));
  const [firstYear] = distinct(parts.map((part) => part.firstYear));
  const mark = hasBothMarks ? {} : (parts.find((part) => part.decimalMark) ?? parts.find(markInUse) ?? parts[0]);
  return {
    decimalMark: mark?.decimalMark,
    borrowMark: mark?.borrowMark,
    hasBothMarks,
    dateOrder: hasBothOrders ? undefined : only(parts.map((part) => part.dateOrder)),
    isOrderGiven: !hasBothOrders && parts.some((part) => part.isOrderGiven),
    dottedOrder: hasBothOrders && dottedOrders.length === 0 ? "dmy" : only(dottedOrders),
    hasBothOrders,
    language: only(parts.map((part) => part.language)),
    hasGluedCodes: parts.some((part) => part.hasGluedCodes),
    hasPercentages: parts.some((part) => part.hasPercentages),
    hasBareNumbers: parts.some((part) => part.hasBareNumbers),
    // Where these are absent, the options have the say.
    ...(missing && { missing }),
    ...(firstYear !== undefined && { firstYear }),
  };
}

/** A type stays declared if every part that has values declares one of the same kind. */
export function mergedReading(parts: readonly Part[]): Part {
  const filled = parts.filter((part) => part.type !== undefined);
  const type = commonType(filled.map((part) => part.type));
  const isAlike = type !== "string" || filled.every((part) => part.type === type);
  return {
    ...mergedSpelling(parts),
    type,
    kind: only(filled.map((part) => part.kind)),
    isCodes: parts.some((part) => part.isCodes),
    isMarkAssumed: parts.some((part) => part.isMarkAssumed),
    isDeclared: filled.length > 0 && isAlike && filled.every((part) => part.isDeclared),
  };
}

/** A field for cells that are taken from any of `parts`, with nothing to tell from which. */
export function mergedField(name: string, parts: readonly Field[]): Field {
  if (parts.length === 1) return { ...parts[0], name };
  const storedAs = parts[0]?.storedAs;
  const storage = parts.every((part) => part.storedAs === storedAs) && {
    storedAs,
    storedType: only(parts.map((part) => part.storedType)),
    lookalikes: { has: (text: string) => parts.some((part) => part.lookalikes?.has(text)) },
  };
  let reading: Part | undefined;
  return { ...storage, name, reading: () => (reading ??= mergedReading(parts.map((part) => part.reading?.() ?? {}))) };
}

/** A field for cells that keep the spelling of `parts`, but whose type the next step must infer. */
export function untypedField(name: string, parts: readonly Field[]): Field {
  let spelling: Spelling | undefined;
  return { name, reading: () => (spelling ??= mergedSpelling(parts.map((part) => part.reading?.() ?? {}))) };
}
