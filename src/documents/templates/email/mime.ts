// Writes a draft with nodemailer's MIME builder. Its transports are never loaded, so nothing can be sent.
import type { Mailbox } from "./addresses.js";
import type { Attachment } from "./attachments.js";
import { encodeStructured } from "./structured.js";

export interface DraftHeader {
  readonly name: string;
  readonly value: string | Mailbox[];
  /** For an `Attach` with placeholders, the path with its values made safe as in `--output-pattern`. */
  readonly safePath?: string | undefined;
}

export interface Draft {
  readonly headers: readonly DraftHeader[];
  readonly body: string;
  readonly attachments: readonly Attachment[];
}

/** Matches text that is not ASCII, looks like an encoded word, or has a word too long for a line. */
const NEEDS_ENCODING = /[^\t -~]|=\?|\S{900}/;
/**
 * Maximum encoded word lengths. Text must fit after the header's name; names use the standard's limit to avoid a split.
 */
const [TEXT_WORD, NAME_WORD] = [52, 75];

export async function writeDraft({ headers, body, attachments }: Draft): Promise<string> {
  const { default: MimeNode } = await import("nodemailer/lib/mime-node");
  const { detectMimeType, encodeWord, foldLines } = await import("nodemailer/lib/mime-funcs");

  // The builder leaves text that looks like an encoded word unchanged, so the headers are encoded here.
  const mailboxText = ({ name, address }: Mailbox): string =>
    NEEDS_ENCODING.test(name)
      ? `${encodeWord(name, "B", NAME_WORD)} <${MimeNode.encodeHeaderValue("To", { address })}>`
      : MimeNode.encodeHeaderValue("To", { name, address });
  const phraseText = (text: string): string => (NEEDS_ENCODING.test(text) ? encodeWord(text, "B", TEXT_WORD) : text);
  const valueText = ({ name, value }: DraftHeader): string => {
    if (typeof value !== "string") return value.map(mailboxText).join(", ");
    const structured = encodeStructured(name, value, phraseText);
    return structured ?? (NEEDS_ENCODING.test(value) ? encodeWord(value, "Q", TEXT_WORD) : value);
  };
  const lines = headers.map((header) => foldLines(`${header.name}: ${valueText(header)}`, 76));

  // As a child node, the content gets no Date or Message-ID. The program that sends the draft adds those.
  const text = "text/plain; charset=utf-8";
  const content = new MimeNode().createChild(attachments.length > 0 ? "multipart/mixed" : text);
  (attachments.length > 0 ? content.createChild(text) : content).setContent(body.replace(/\r\n?|\n/g, "\r\n"));
  for (const { filename, content: bytes } of attachments) {
    // Base64 keeps every byte, but is not allowed for a message inside a message.
    const type = detectMimeType(filename).replace(/^(message|multipart)\/.*/, "application/octet-stream");
    content.createChild(type, { filename }).setHeader("Content-Transfer-Encoding", "base64").setContent(bytes);
  }
  return [...lines, "X-Unsent: 1", "MIME-Version: 1.0", (await content.build()).toString()].join("\r\n");
}
