// E-mail drafts from a template of headers, a blank line and a text body.
import { escaperFor } from "../escape/index.js";
import { CsvuError } from "../table/index.js";
import { newMark } from "../templates/stand-ins.js";
import type { DocumentTemplate, Syntax, TemplateSettings } from "../templates/template.js";
import { readAttachment } from "./attachments.js";
import { compileHead } from "./head.js";
import { writeDraft } from "./mime.js";

export function openEmailTemplate(
  text: string,
  syntax: Syntax,
  { name, folder }: Pick<TemplateSettings, "name" | "folder">,
): DocumentTemplate {
  const lines = text.split(/\r?\n/);
  const blank = lines.findIndex((line) => line.trim() === "");
  const head = lines.slice(0, blank < 0 ? undefined : blank).join("\n");
  const renderHead = compileHead(`${head}\n`, syntax, name);

  // The body is filled along with the headers, so that it sees what they assign.
  const bodyStart = newMark();
  const body = lines.slice(blank < 0 ? lines.length : blank + 1).join("\n");
  const whole = syntax.compile(`${head}\n${bodyStart}\n${body}`, { escape: escaperFor("email") });

  return {
    used: whole.used,
    extension: ".eml",
    async render(scope) {
      const { file, line } = scope.place;
      const { headers, attachmentPaths } = renderHead(scope);
      const filledBody = whole.render(scope).split(bodyStart)[1]!.replace(/^\n/, "");
      try {
        const attachments = [];
        for (const path of attachmentPaths) attachments.push(await readAttachment(path, folder));
        return await writeDraft({ headers, body: filledBody, attachments });
      } catch (error) {
        throw error instanceof CsvuError ? Object.assign(error, { file, line }) : error;
      }
    },
  };
}
