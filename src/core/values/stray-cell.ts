// Tells a column of text from one of numbers or dates that a few other cells have spoilt.
import { quoted, type Place } from "../diagnostics/index.js";
import type { Reading } from "../table/index.js";
import type { Classifier } from "./classifier.js";
import { isOrderedKind } from "./value-column.js";

export interface StrayCell {
  readonly place: Place;
  /** Why the column is text. */
  readonly reason: string;
}

/** The first other cell in a column where most are numbers, dates or times. */
export function strayCell({ counts, firstCells }: Classifier, { kind, isUniform }: Reading): StrayCell | undefined {
  const count = Object.values(counts).reduce((sum, more) => sum + more);
  if (isUniform || !isOrderedKind(kind) || 2 * counts[kind!] <= count) return undefined;
  const { text, file, line } = Object.entries(firstCells).find(([other]) => other !== kind)![1];
  return { place: { file, line }, reason: `most of its cells are ${kind}s, but ${quoted(text)} is not` };
}
