import { format } from "node:util";
import type { Output } from "../../core/table/index.js";
import type { Scope } from "./compile.js";

/** Makes the code's `console.log` write to the command's output, so that it keeps its order and follows `-o`. */
export function printingTo(out: Output): Scope {
  const log = (...values: unknown[]): void => out.text(`${format(...values)}\n`);
  return { console: { ...console, log, info: log, debug: log } };
}
