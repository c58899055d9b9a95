// csvu calculates no formula, so it asks the next program that opens the workbook to.
import type { Parts } from "../parts.js";
import { FORMULA } from "./row-patcher.js";
import { tagPattern, tagsIn, withAttribute } from "./sheet-pieces.js";

/** `calcPr`, and what the schema puts after it. */
const TAGS = tagPattern(
  "sheets|calcPr|oleSize|customWorkbookViews|pivotCaches|smartTagPr|smartTagTypes|webPublishing|fileRecoveryPr|webPublishObjects|extLst|workbook",
);
/** Longer than the start of a formula's tag. */
const OVERLAP = 64;

/** Takes and gives the XML of the workbook's main part. `calcCompleted` is what tells the reader that results are stale. */
export function markedToRecalculate(xml: string): string | undefined {
  const tags = [...tagsIn(xml, TAGS)];
  const sheets = tags.findIndex(([, isEnd, , name]) => isEnd && name === "sheets");
  if (sheets < 0) return undefined;
  const prefix = tags[sheets]![2] ?? "";
  const { index, 3: name } = tags.find((tag) => tag[3] === "calcPr") ?? tags[sheets + 1]!;
  const rest = (name === "calcPr" ? "" : `<${prefix}calcPr/>`) + xml.slice(index);
  return xml.slice(0, index) + withAttribute(withAttribute(rest, "fullCalcOnLoad", "1"), "calcCompleted", "0");
}

export async function hasFormulas(parts: Parts, path: string): Promise<boolean> {
  if (!parts.has(path)) return false;
  let text = "";
  for await (const chunk of parts.entry(path).stream())
    if (FORMULA.test((text = text.slice(-OVERLAP) + chunk.toString("latin1")))) return true;
  return false;
}

export const STALE_NOTE: string =
  "its formulas' results are stale until a spreadsheet program opens, recalculates and saves it";
