// Asks chardet for the encoding of text that is not Unicode.
import { WINDOWS_1252, codecNamed, type Codec } from "../encodings.js";

/** chardet gives this confidence to an encoding that the bytes merely do not rule out, as for one accent in a word. */
const NO_EVIDENCE = 10;
/** Replies that cannot be used: the text is known not to be Unicode or ASCII, and iconv-lite lacks ISO 2022. */
const UNUSABLE = /^(UTF|ASCII|ISO-2022)/;

export async function legacyCodec(window: Buffer): Promise<Codec> {
  const { analyse } = await import("chardet");
  const match = analyse(window).find(({ name, confidence }) => confidence > NO_EVIDENCE && !UNUSABLE.test(name));
  if (!match || match.name === "ISO-8859-1") return WINDOWS_1252;
  const codec = await codecNamed(match.name, "--encoding");
  // ISO 8859 has only controls at these bytes, so a later one shows that the text is in a Windows encoding after all.
  return match.name.startsWith("ISO-8859") ? { ...codec, invalid: /[\x80-\x9f\ufffd]/ } : codec;
}
