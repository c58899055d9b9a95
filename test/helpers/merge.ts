import { csvu } from "./csvu.js";

/** Fills `text` from `input`, with nothing between the documents. */
export function merge(text: string, input: string, ...args: string[]) {
  return csvu(["merge", "--text", text, "--separator", "", ...args], input);
}
