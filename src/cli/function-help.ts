// The text of `csvu help functions`.
import { ABOUT_FUNCTIONS, FUNCTIONS } from "../engines/expr/functions/index.js";
import { MAX_COLUMNS, hangingList } from "./help.js";

export function functionHelp(columns: number): string {
  const width = Math.min(columns, MAX_COLUMNS);
  const functions = [...FUNCTIONS.values()];
  const indent = Math.max(...functions.map(({ signature }) => signature.length)) + 4;
  const rows = functions.flatMap(({ signature, help, example: [code, result] }) => [
    hangingList(signature, help.split(" "), width, indent),
    hangingList("", [code, `gives ${result}`], width, indent),
  ]);
  const about = ABOUT_FUNCTIONS.replace(new RegExp(`(.{1,${width}})(?: |$)`, "g"), "$1\n");
  return `${[about, ...rows].join("\n")}\n`;
}
