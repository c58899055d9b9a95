import { quoted } from "../../core/diagnostics/index.js";

/** With its code point, as the reader's terminal may lack it too. */
export function namedCharacter(character: string): string {
  return `${quoted(character)} (U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")})`;
}
