// Finds what a workbook holds besides its table, all of which would be lost if the table replaced the workbook.
import { CsvuError } from "../../../core/diagnostics/index.js";
import type { ReadSetup } from "../contract.js";
import type { Parts } from "./parts.js";
import { hasLabelRows } from "./reader.js";
import { OWN_STYLES } from "./styles.js";
import { openSheet, type Sheet } from "./workbook.js";

/** The parts that every workbook has, besides its sheet. */
const STANDARD_PART =
  /\/$|\.rels$|^\[content_types\]\.xml$|^docprops\/(app|core|custom|thumbnail)\.|^xl\/(workbook|styles|sharedstrings|theme\/\w+)\.xml$/;

const SHEET_EXTRAS: ReadonlyMap<string, string> = new Map([
  ["f", "formulas"],
  ["mergeCell", "merged cells"],
  ["conditionalFormatting", "formats"],
  ["dataValidation", "rules for its cells"],
  ["hyperlink", "links"],
  ["sheetProtection", "protection"],
]);

const isOn = (value: string | undefined): boolean => value === "1" || value === "true";

/** csvu derives its formats and widths from the cells, so it loses nothing by writing them again. */
function hasCsvuStyles(parts: Parts): boolean {
  const styles = parts.has("xl/styles.xml") ? parts.read("xl/styles.xml").toString() : "";
  // Other programs write the fonts, fills and borders in their own way whenever they save.
  return styles.includes(OWN_STYLES);
}

async function extraOnSheet(parts: Parts, path: string): Promise<string | undefined> {
  const isFromCsvu = hasCsvuStyles(parts);
  let found: string | undefined;
  let rows = 0;
  let [firstWidth, width] = [0, 0];
  const pieces = parts.parse(path, {
    open(name, { s = "0", hidden, customWidth }) {
      found ??= SHEET_EXTRAS.get(name);
      if (isOn(hidden)) found ??= "hidden rows or columns";
      if (!isFromCsvu && (s !== "0" || isOn(customWidth))) found ??= "formats";
      if (name === "row") [rows, width] = [rows + 1, 0];
      if (name !== "c") return;
      if (rows === 1) firstWidth++;
      else if (++width > firstWidth && !isFromCsvu) found ??= "cells outside the table";
    },
  });
  while (found === undefined && !(await pieces.next()).done);
  await pieces.return(undefined);
  return found;
}

/** What the sheet that `setup` reads has besides its table. */
export async function extraBesideTable(setup: ReadSetup, sheet: Sheet): Promise<string | undefined> {
  const { skipLines, skipFooter, commentChar, inputSkipUntilPattern } = setup.options;
  if (skipLines || skipFooter || commentChar || inputSkipUntilPattern) return "rows that are skipped";
  const found = await extraOnSheet(sheet.parts, sheet.path);
  return found ?? ((await hasLabelRows(setup, sheet)) ? "the rows under the names" : undefined);
}

async function extraOf(setup: ReadSetup): Promise<string | undefined> {
  const sheet = await openSheet(setup);
  const { parts, path } = sheet;
  const others = parts.paths.filter((other) => other !== path.toLowerCase() && !STANDARD_PART.test(other));
  if (others.some((other) => other.includes("sheets/"))) return "other sheets";
  let found = await extraBesideTable(setup, sheet);
  if (parts.has("xl/workbook.xml")) {
    await parts.visit("xl/workbook.xml", (element, { name }) => {
      if (element === "definedName" && name !== "_xlnm._FilterDatabase") found ??= "named ranges";
    });
  }
  return found ?? (others.length > 0 ? `the part ${others[0]}` : undefined);
}

export async function assertOnlyTable(setup: ReadSetup): Promise<void> {
  const extra = await extraOf(setup);
  if (extra === undefined) return;
  const message = `this workbook is an input, and replacing it with the table would lose ${extra}`;
  throw new CsvuError(message, { code: "conflict", file: setup.name, hint: "give -o another name" });
}
