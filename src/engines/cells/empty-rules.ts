// Which cells an update leaves alone because one side is empty, or missing as `NA` is among numbers.
import { option, type OptionValues, type Reading, type Row } from "../../core/table/index.js";
import { surelyMissingTest } from "../../core/values/index.js";

export const emptyOptions = {
  skipEmpty: option.flag({ help: "An empty or missing cell replaces nothing" }),
  onlyEmpty: option.flag({ help: "Fill only the cells that are empty or missing" }),
};

/**
 * Whether the cell `newIndex` of a given row replaces the cell `oldIndex` of an old one. Undefined if it always does.
 * `readings` gives those of the old and the new field, and the first that has seen a value says what is missing.
 */
export function replacementTest(
  { skipEmpty, onlyEmpty }: OptionValues<typeof emptyOptions>,
  oldIndex: number,
  newIndex: number,
  readings: () => readonly (Reading | undefined)[],
): ((old: Row, given: Row) => boolean) | undefined {
  if (!skipEmpty && !onlyEmpty) return undefined;
  const known = readings().filter((reading) => reading !== undefined);
  const reading = known.find(({ kind }) => kind !== undefined) ?? known[0]!;
  const [isOldMissing, isNewMissing] = [surelyMissingTest(reading, oldIndex), surelyMissingTest(reading, newIndex)];
  return (old, given) => (isNewMissing(given) ? !skipEmpty && old.isEmpty(oldIndex) : !onlyEmpty || isOldMissing(old));
}
