// E-mail from a template: a MIME draft, or the message as plain text.
import { CsvuError, quoted } from "../../../core/diagnostics/index.js";
import type { DocumentTemplate, Syntax, Template, TemplateSettings } from "../template.js";
import { writeMailbox } from "./addresses.js";
import { Attachments, type Attachment } from "./attachments.js";
import { compileMessage } from "./message.js";
import { writeDraft, type DraftHeader } from "./mime.js";

/** A draft generates these headers itself. A template may include them only with values that mean plain text. */
const GENERATED_HEADERS = new Map([
  ["content-type", /^text\/plain\b/i],
  ["content-transfer-encoding", /^(7bit|8bit|binary)$/i],
  ["mime-version", /^/],
  ["x-unsent", /^/],
]);

function plainValue({ value }: DraftHeader): string {
  return typeof value === "string" ? value : value.map(writeMailbox).join(", ");
}

function recipientsOf(headers: readonly DraftHeader[]): string {
  const addresses = headers.flatMap(({ name, value }) =>
    /^(to|cc|bcc)$/i.test(name) && typeof value !== "string" ? value.map(({ address }) => address.toLowerCase()) : [],
  );
  return [...new Set(addresses)].sort().join();
}

export function openDraftTemplate(text: string, syntax: Syntax, settings: TemplateSettings): DocumentTemplate {
  const message = compileMessage(text, syntax, settings);
  const files = new Attachments(settings.folder);
  return {
    used: message.used,
    extension: ".eml",
    async render(scope) {
      const { file, line } = scope.place;
      const filled = message.render(scope);
      const addressee = { recipients: recipientsOf(filled.headers), place: { file, line } };
      const headers: DraftHeader[] = [];
      const attachments: Attachment[] = [];
      for (const header of filled.headers) {
        const [key, value] = [header.name.toLowerCase(), plainValue(header)];
        if (key === "attach")
          attachments.push(await files.read({ filled: value, safePath: header.safePath }, addressee));
        else if (!GENERATED_HEADERS.has(key)) headers.push(header);
        else if (!GENERATED_HEADERS.get(key)!.test(value)) {
          const hint = "write the body as plain text and remove that header";
          throw new CsvuError(`${header.name} cannot be ${quoted(value)}`, {
            code: "parse",
            file: settings.name,
            hint,
          });
        }
      }
      return writeDraft({ headers, body: filled.body, attachments });
    },
  };
}

/**
 * For `--escape email` on a template that is not an .eml file. Values cannot add headers, and nothing is encoded or
 * attached.
 */
export function openMessageTemplate(text: string, syntax: Syntax, settings: TemplateSettings): Template {
  const message = compileMessage(text, syntax, settings);
  return {
    used: message.used,
    render(scope) {
      const { headers, body } = message.render(scope);
      const head = headers.map((header) => `${header.name}: ${plainValue(header)}\n`).join("");
      return message.hasBody ? `${head}\n${body}` : head;
    },
  };
}
