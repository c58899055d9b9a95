import { csvu } from "./in-process.js";

/** Runs the command line in this process, as if through a link with this name. */
export function runAs(programName: string, args: readonly string[], stdin = "", settings: object = {}) {
  return csvu(args, stdin, { programName, ...settings });
}
