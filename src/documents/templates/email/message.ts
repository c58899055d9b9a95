// A template of headers, a blank line and a text body.
import { compileMarked, newMark } from "../structure-marks.js";
import type { DocumentScope, Syntax, TemplateSettings } from "../template.js";
import { compileHeaders } from "./headers.js";
import type { DraftHeader } from "./mime.js";

interface MessageTemplate {
  readonly used: readonly string[];
  readonly hasBody: boolean;
  render(scope: DocumentScope): { headers: DraftHeader[]; body: string };
}

export function compileMessage(text: string, syntax: Syntax, settings: TemplateSettings): MessageTemplate {
  const lines = text.split(/\r?\n/);
  const blank = lines.findIndex((line) => line.trim() === "");
  const headLines = blank < 0 ? lines.length : blank;
  const head = lines
    .slice(0, headLines)
    .map((line) => `${line}\n`)
    .join("");
  const renderHeaders = compileHeaders(head, syntax, settings);

  // The body is filled along with the headers, so that it sees what they assign.
  const bodyStart = newMark();
  const whole = compileMarked(syntax, `${head}${bodyStart}\n${lines.slice(headLines + 1).join("\n")}`);
  return {
    used: whole.used,
    hasBody: headLines + 1 < lines.length,
    render: (scope) => ({
      headers: renderHeaders(scope),
      body: whole.render(scope).split(bodyStart)[1]!.replace(/^\n/, ""),
    }),
  };
}
