// The headers of a template. Marks tell its own line ends and punctuation from those that a value brings.
import { CsvuError, quoted } from "../table/index.js";
import { MarkedItems, compileMarked, newMark } from "../templates/stand-ins.js";
import { TagSyntax } from "../templates/tags.js";
import type { DocumentScope, Syntax } from "../templates/template.js";
import { isAddressHeader, readMailboxes } from "./addresses.js";
import type { DraftHeader } from "./mime.js";

function onOneLine(text: string): string {
  return text.replace(/\r\n|[\r\n\v\f\u0085\u2028\u2029]/g, " ").replace(/(?!\t)\p{Cc}/gu, "");
}

/** Puts `mark` at the end of each line that the engine will keep. */
function markLineEnds(source: string, syntax: Syntax, mark: string): string {
  const tags = new TagSyntax(syntax);
  const masked = source.replace(syntax.placeholders, (placeholder) => placeholder.replaceAll("\n", " "));
  let start = 0;
  const lines = masked.split("\n").map((line) => {
    const written = source.slice(start, start + line.length);
    start += line.length + 1;
    return tags.onlyTags(line) === undefined ? written + mark : written;
  });
  return lines.join("\n");
}

export function compileHead(source: string, syntax: Syntax, file: string): (scope: DocumentScope) => DraftHeader[] {
  const [lineEnd, valueStart, valueEnd] = [newMark(), newMark(), newMark()];
  const markedValue = new RegExp(`${valueStart}(.*?)${valueEnd}`, "gs");
  const template = compileMarked(syntax, markLineEnds(source, syntax, lineEnd), {
    // Captured text that has been through a filter comes back with its marks.
    escape: (text) => text && valueStart + text.replace(markedValue, "$1") + valueEnd,
  });

  return (scope) => {
    const values = new MarkedItems<string>();
    const fill = (text: string): string => values.split(text).join("");
    const text = template.render(scope).replace(markedValue, (_, value: string) => values.add(onOneLine(value)));
    // A filter may have cut captured text, and a mark with it.
    if (text.includes(valueStart) || text.includes(valueEnd)) {
      throw new CsvuError("a header cuts captured text", { file, hint: "use assign in place of capture" });
    }
    // A line that starts with a space continues the one before.
    const lines = text.replace(new RegExp(`${lineEnd}\n(?=[ \t])`, "g"), "").split(lineEnd);

    const headers: DraftHeader[] = [];
    for (const line of lines.map((each) => onOneLine(each).trim()).filter(Boolean)) {
      const [, name, marked = ""] = /^([!-9;-~]+):(.*)$/s.exec(line) ?? [];
      if (name === undefined) {
        const hint = 'start the template with lines like "To: …", then a blank line and the text';
        throw new CsvuError(`${quoted(fill(line))} is not a header`, { code: "parse", file, hint });
      }
      const key = name.toLowerCase();
      const value = fill(marked).trim();
      if (value === "") continue;
      if (!isAddressHeader(name) || /^[\w -]+:\s*;$/.test(marked.trim())) headers.push({ name, value });
      else {
        // A message may have each of these only once, so a loop's lines become one list.
        const mailboxes = readMailboxes(name, marked, fill);
        const earlier = headers.find((header) => header.name.toLowerCase() === key)?.value;
        if (Array.isArray(earlier)) earlier.push(...mailboxes);
        else if (mailboxes.length > 0) headers.push({ name, value: mailboxes });
      }
    }
    return headers;
  };
}
