import { csvu } from "./csvu.js";

/** Runs `merge` with `text` as the template, and no separator between the documents. */
export function merge(text: string, input: string, ...args: string[]) {
  return csvu(["merge", "--text", text, "--separator", "", ...args], input);
}
