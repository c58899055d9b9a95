// Builds all the messages of a run before any is written or sent. They wait in a temporary file.
import { errorAt, usageError, type Place } from "../../../core/diagnostics/index.js";
import { TempFile } from "../../../core/spill/index.js";
import type { Context, OptionValues } from "../../../core/table/index.js";
import { makePdfs, type pdfOptions } from "../../pdf/index.js";
import type { TemplateRun } from "../template-run.js";
import type { DocumentScope } from "../template.js";
import { openAttachedTemplates, type AttachedTemplate } from "./attached-templates.js";
import { Attachments } from "./attachments.js";
import { plainValue, type DraftHeader } from "./headers.js";
import { openMessageTemplate } from "./message-template.js";
import { asciiAddress, headerLine, writeBody } from "./mime.js";

export type MailingContext = Context<OptionValues<typeof pdfOptions> & { readonly attach: readonly string[] }>;

/** Bare addresses, with their domains in ASCII. There is at least one recipient. */
export interface Envelope {
  readonly from: string | undefined;
  readonly to: readonly string[];
  readonly cc: readonly string[];
  readonly bcc: readonly string[];
  /** The message's first row. */
  readonly place: Place;
}

export interface BuiltMessage extends Envelope {
  /** Reads each file that an `Attach:` header names. Messages that share a file share its function. */
  readonly namedFiles: readonly (() => Buffer)[];
  /** The message to send, which has no `Bcc`. It has a date and an id only if the template gives them. */
  bytes(): Buffer;
  /** The message to save, for a mail program to open and send. */
  draft(): Buffer;
}

export interface Mailing {
  /** The names that the message and its attachments use. */
  readonly used: readonly string[];
  /** The template of the message, then those of `--attach`. */
  readonly sources: readonly Uint8Array[];
  add(scope: DocumentScope): Promise<Envelope>;
  /** Makes the PDFs, and gives the messages in the order in which they were added. */
  finish(): Promise<BuiltMessage[]>;
}

interface WaitingFile {
  readonly filename: string;
  readonly place: Place;
  read: () => Buffer;
}

function envelopeOf(headers: readonly DraftHeader[], { file, line }: Place): Envelope {
  const [from, to, cc, bcc] = ["from", "to", "cc", "bcc"].map((key) =>
    headers.flatMap(({ name, value }) =>
      name.toLowerCase() === key && typeof value !== "string" ? value.map(({ address }) => asciiAddress(address)) : [],
    ),
  ) as [string[], string[], string[], string[]];
  if (to.length + cc.length + bcc.length > 0) return { from: from[0], to, cc, bcc, place: { file, line } };
  throw errorAt({ file, line }, "the message has no recipient", {
    hint: "fill in the address or leave the row out with --where; the template needs a line like To: [[email]]",
  });
}

export async function openMailing(context: MailingContext, run: TemplateRun): Promise<Mailing> {
  const { options } = context;
  if (options.pdf && options.attach.length === 0)
    throw usageError("an e-mail cannot become a PDF", "drop --pdf, or name the document to convert with --attach");
  const message = await openMessageTemplate(run);
  const attached = await openAttachedTemplates(run, options.attach, options.pdf);
  const waiting = context.workspace.own(new TempFile());
  const spill = (content: string | Uint8Array): (() => Buffer) => {
    const start = waiting.append(typeof content === "string" ? Buffer.from(content) : content);
    const length = waiting.size - start;
    return () => {
      const bytes = Buffer.allocUnsafe(length);
      waiting.read(bytes, 0, length, start);
      return bytes;
    };
  };
  const named = new Attachments(run.settings.folder, spill);
  const filledFiles = new Map<AttachedTemplate, WaitingFile[]>(attached.map((one) => [one, []]));
  const messages: BuiltMessage[] = [];

  async function add(scope: DocumentScope): Promise<Envelope> {
    const { headers, texts } = message.render(scope);
    const envelope = envelopeOf(headers, scope.place);
    const { to, cc, bcc, place } = envelope;
    const recipients = [...new Set([...to, ...cc, ...bcc].map((address) => address.toLowerCase()))].sort().join();
    const files: Omit<WaitingFile, "place">[] = [];
    const lines: string[] = [];
    for (const header of headers) {
      if (header.name.toLowerCase() !== "attach") lines.push(headerLine(header));
      else
        files.push(await named.read({ filled: plainValue(header), safePath: header.safePath }, { recipients, place }));
    }
    const namedFiles = files.map(({ read }) => read);
    for (const [{ filename, template, source }, filled] of filledFiles) {
      const file = { filename, place, read: template ? spill(await template.render(scope)) : () => source.bytes };
      files.push(file);
      filled.push(file);
    }
    messages.push(built({ ...envelope, namedFiles }, spill(JSON.stringify([lines, texts])), files));
    return envelope;
  }

  function built(
    envelope: Omit<BuiltMessage, "bytes" | "draft">,
    read: () => Buffer,
    files: readonly Omit<WaitingFile, "place">[],
  ): BuiltMessage {
    const write = (headOf: (lines: string[]) => string[]): Buffer => {
      const [lines, texts] = JSON.parse(read().toString()) as [string[], string[]];
      const attachments = files.map((file) => ({ filename: file.filename, content: file.read() }));
      const body = writeBody(message.body, texts, attachments);
      return Buffer.from([...headOf(lines), "MIME-Version: 1.0", body].join("\r\n"), "latin1");
    };
    return {
      ...envelope,
      bytes: () => write((lines) => lines.filter((line) => !/^(resent-)?bcc:/i.test(line))),
      draft: () => write((lines) => [...lines, "X-Unsent: 1"]),
    };
  }

  async function finish(): Promise<BuiltMessage[]> {
    for (const [{ pdfKind: kind, source }, files] of filledFiles) {
      if (kind === undefined || files.length === 0) continue;
      const sources = files.map((file) => ({
        file,
        place: file.place,
        get content() {
          return kind === "docx" || kind === "odt" ? file.read() : file.read().toString();
        },
      }));
      await makePdfs(context, {
        ...options,
        kind,
        folder: source.folder,
        sources,
        count: sources.length,
        each: (pdf, { file }) => Promise.resolve(void (file.read = spill(pdf))),
      });
    }
    return messages;
  }

  return {
    used: [...new Set([message, ...attached.flatMap(({ template }) => template ?? [])].flatMap(({ used }) => used))],
    sources: [run, ...attached].map(({ source }) => source.bytes),
    add,
    finish,
  };
}
