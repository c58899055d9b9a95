import { isAscii } from "node:buffer";
import { quoted, type Notes } from "../../core/diagnostics/index.js";
import { WINDOWS_1252, codecNamed, plainEncodingName, type Codec } from "../encodings.js";
import { isMostlyUtf8, utf16WithoutBom } from "./detect-encoding.js";

/** Many servers label any text with one of these. As on the web, they all mean Windows-1252. */
const WESTERN = /^(iso88591|latin1|(us)?ascii|windows1252|cp1252)$/;

/** The codec for the `charset` that a server or a page names. Undefined if the encoding must be detected from the bytes. */
export async function declaredCodec(
  charset: string,
  window: Buffer,
  file: string,
  notes: Notes,
  namer = "server",
): Promise<Codec | undefined> {
  const plain = plainEncodingName(charset);
  // These need detection: utf8 may be just a server's default, binary says nothing, and utf16 has no byte order.
  if (/^(utf8|binary|utf16)$/.test(plain)) return undefined;
  const warn = (message: string): undefined =>
    void notes.warn(`the ${namer} names the charset ${quoted(charset)}, ${message}; --encoding settles it`, { file });
  if (!WESTERN.test(plain)) return codecNamed(charset, "charset").catch(() => warn("which is unknown"));
  if (utf16WithoutBom(window)) return undefined;
  if (!isMostlyUtf8(window)) return WINDOWS_1252;
  return isAscii(window) ? undefined : warn("but the text was read as the UTF-8 that it seems to be");
}
