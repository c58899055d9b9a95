// The entry point of tab completion.
import { compareText } from "../../core/values/compare.js";
import type { Host } from "../../io/host.js";
import { CandidateFinder } from "./candidates.js";
import type { Environment } from "./files.js";
import { protocolOf } from "./shells.js";
import { readLine } from "./words.js";

/** The candidates for `COMP_LINE` at `COMP_POINT`, one per line. Errors are silent, to keep the prompt intact. */
export async function complete(env: Environment, host: Host): Promise<string> {
  try {
    const protocol = protocolOf(env);
    const line = readLine(...protocol.split(env));
    const found = await new CandidateFinder(line, env, host).find();
    // A control character would break the list or act as a terminal command.
    const words = [...new Set(found.words)].filter((word) => !/\p{Cc}/u.test(word)).sort(compareText);
    return protocol
      .show({ ...found, words }, line.current, env)
      .map((word) => `${word}\n`)
      .join("");
  } catch {
    return "";
  }
}
