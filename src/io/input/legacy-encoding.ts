// Asks chardet for the encoding of text that is not Unicode.
import { WINDOWS_1252, codecNamed, type Codec } from "../encodings.js";

/** chardet gives this confidence to an encoding that the bytes merely do not rule out. */
const NO_EVIDENCE = 10;
/**
 * The text is known not to be Unicode or ASCII, and iconv-lite lacks ISO 2022. Windows-1257 can win by the ASCII words
 * alone, as with the header `id,text`, and would then garble Western names.
 */
const RULED_OUT = /^(UTF|ASCII|ISO-2022|windows-1257)/;

/** A byte beyond ASCII within a word. Alone, as in `£5` or `à`, it would pass for a Russian word of one letter. */
const IN_A_WORD = /[a-z\x80-\xff][\x80-\xff]|[\x80-\xff][a-z]/i;

/** Only lines with such a word tell encodings apart, and thousands of others would outvote them. */
function evidence(window: Buffer): Buffer {
  const lines = window.toString("latin1").split(/[\r\n]+/);
  const telling = lines.filter((line) => IN_A_WORD.test(line));
  // The header helps where there are only a few words.
  if (telling.length > 0 && telling[0] !== lines[0]) telling.unshift(lines[0]!);
  return Buffer.from(telling.join("\n"), "latin1");
}

export async function legacyCodec(window: Buffer): Promise<Codec> {
  const { analyse } = await import("chardet");
  const match = analyse(evidence(window)).find(
    ({ name, confidence }) => confidence > NO_EVIDENCE && !RULED_OUT.test(name),
  );
  if (!match || match.name === "ISO-8859-1") return WINDOWS_1252;
  if (match.name === "ISO-8859-9") return codecNamed("windows-1254", "--encoding");
  const codec = await codecNamed(match.name, "--encoding");
  // ISO 8859 has only controls at these bytes, so a later one shows that the text is in a Windows encoding after all.
  return match.name.startsWith("ISO-8859") ? { ...codec, invalid: /[\x80-\x9f\ufffd]/ } : codec;
}
