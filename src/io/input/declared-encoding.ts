import { isAscii } from "node:buffer";
import { quoted, type Notes } from "../../core/diagnostics/index.js";
import { UTF8, WINDOWS_1252, codecNamed, plainEncodingName, type Codec } from "../encodings.js";
import { guessCodec } from "./detect-encoding.js";

/** Many servers give one of these to any text. As on the web, they all stand for Windows-1252. */
const WESTERN = /^(iso88591|latin1|(us)?ascii|windows1252|cp1252)$/;

/** The codec for a server's `charset`. Undefined where the bytes must decide. */
export async function declaredCodec(
  charset: string,
  window: Buffer,
  file: string,
  notes: Notes,
): Promise<Codec | undefined> {
  const plain = plainEncodingName(charset);
  // These leave a doubt that the bytes settle: a server's default, no claim at all, and an open byte order.
  if (/^(utf8|binary|utf16)$/.test(plain)) return undefined;
  const doubt = (message: string): undefined =>
    void notes.warn(`the server names the charset ${quoted(charset)}, ${message}; --encoding settles it`, { file });
  if (!WESTERN.test(plain)) return codecNamed(charset, "charset").catch(() => doubt("which is unknown"));
  if (guessCodec(window) !== UTF8) return WINDOWS_1252;
  return isAscii(window) ? undefined : doubt("but the text was read as the UTF-8 that it seems to be");
}
