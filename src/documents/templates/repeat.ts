// Repeat blocks: the lines between "% begin repeat" and "% end repeat" are filled once for each row.
import { errorAt } from "../../core/diagnostics/index.js";
import { TextBuilder, type Limits } from "./limits.js";
import type { DocumentScope, Template } from "./template.js";

export const REPEAT_LINE = /^\W*(begin|end) (?:\w+ )?repeat\W*$/;

export interface Section {
  source: string;
  readonly firstLine: number;
  readonly repeats: boolean;
}

/** The parts of a template outside and inside its repeat blocks, in turn. */
export function splitRepeats(source: string, file: string, firstLine: number): Section[] {
  const sections: Section[] = [{ source: "", firstLine, repeats: false }];
  source.split(/(?<=\n)/).forEach((text, offset) => {
    const section = sections.at(-1)!;
    const word = REPEAT_LINE.exec(text)?.[1];
    const line = firstLine + offset;
    if (word === undefined) section.source += text;
    else if ((word === "end") === section.repeats)
      sections.push({ source: "", firstLine: line + 1, repeats: !section.repeats });
    else if (section.repeats)
      throw errorAt({ file, line }, "a repeat block begins inside another", { hint: "end the first one above it" });
    else throw errorAt({ file, line }, "no repeat block has begun", { hint: 'put a line "begin repeat" above it' });
  });
  const last = sections.at(-1)!;
  if (!last.repeats) return sections;
  throw errorAt({ file, line: last.firstLine - 1 }, "the repeat block never ends", { hint: 'add a line "end repeat"' });
}

function repeated(template: Template, limits: Limits): Template {
  return {
    used: template.used,
    render(scope: DocumentScope) {
      const text = new TextBuilder(limits);
      for (const row of scope.eachRow()) text.add(template.render(row));
      return text.toString();
    },
  };
}

export function compileSections(
  sections: readonly Section[],
  limits: Limits,
  compile: (section: Section) => Template,
): Template {
  const parts = sections.map((section) => (section.repeats ? repeated(compile(section), limits) : compile(section)));
  if (parts.length === 1) return parts[0]!;
  return {
    used: [...new Set(parts.flatMap((part) => part.used))],
    render: (scope) => parts.reduce((text, part) => text + part.render(scope), ""),
  };
}
