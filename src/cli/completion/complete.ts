// The entry point of tab completion.
import { compareText } from "../../core/values/compare.js";
import type { Host } from "../../io/host.js";
import { CandidateFinder } from "./candidates.js";
import type { Environment } from "./files.js";
import { protocolOf } from "./shells.js";
import { readLine } from "./words.js";

/** A control character would break the list or act as a terminal command. */
function listed(words: readonly string[]): string[] {
  return [...new Set(words)].filter((word) => !/\p{Cc}/u.test(word)).sort(compareText);
}

/** The candidates for `COMP_LINE` at `COMP_POINT`, one per line. Errors are silent, to keep the prompt intact. */
export async function complete(env: Environment, host: Host): Promise<string> {
  try {
    const protocol = protocolOf(env);
    const line = readLine(...protocol.split(env));
    // The line that zsh and fish give lacks the rest of the pipeline, so their scripts also pass all that is typed.
    const { CSVU_COMPLETE_LEFT: left, CSVU_COMPLETE_RIGHT: right = "" } = env;
    const found = await new CandidateFinder(line, left ? readLine(left, right) : line, env, host).find();
    return protocol
      .show(
        { ...found, words: listed(found.words), respelled: found.respelled && listed(found.respelled) },
        line.current,
        env,
      )
      .map((word) => `${word}\n`)
      .join("");
  } catch {
    return "";
  }
}
