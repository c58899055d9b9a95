// Which cells an update leaves alone because one side is empty.
import { option, type OptionValues } from "../../core/table/index.js";

export const emptyOptions = {
  skipEmpty: option.flag({ help: "An empty cell replaces nothing" }),
  onlyEmpty: option.flag({ help: "Fill only the cells that are empty" }),
};

export function replaces(rules: OptionValues<typeof emptyOptions>, isOldEmpty: boolean, isNewEmpty: boolean): boolean {
  return (isOldEmpty || !rules.onlyEmpty) && !(isNewEmpty && rules.skipEmpty);
}
