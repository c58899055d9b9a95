// Templates in which [[NAME]] stands for a cell, and nothing else is special.
import { isUtf8 } from "node:buffer";
import { CsvuError, type Context, type Handler, type Header } from "../table/index.js";

type StandIn = (name: string) => string;

/** The texts between the placeholders, and the field of each placeholder. */
function compile(
  template: string,
  path: string,
  header: Header,
  standIn?: StandIn,
): { texts: string[]; fields: number[] } {
  const texts: string[] = [];
  const fields: number[] = [];
  let text = "";
  let done = 0;
  for (const { 0: placeholder, 1: name, index } of template.matchAll(/\[\[([^[\]\r\n]+)\]\]/g)) {
    text += template.slice(done, index);
    done = index + placeholder.length;
    try {
      if (standIn && header.find(name!) < 0) {
        text += standIn(name!);
        continue;
      }
      fields.push(header.indexOf(name!));
    } catch (error) {
      if (error instanceof CsvuError)
        Object.assign(error, { file: path, line: template.slice(0, index).split("\n").length });
      throw error;
    }
    texts.push(text);
    text = "";
  }
  return { texts: [...texts, text + template.slice(done)], fields };
}

/** Writes the template at `path` once for each row. An unknown name is an error, unless `standIn` gives its text. */
export async function fillPlaceholders(
  { header, out, readFile }: Context<unknown>,
  path: string,
  standIn?: StandIn,
): Promise<Handler> {
  const template = await readFile(path);
  if (!isUtf8(template)) throw new CsvuError("the template is not UTF-8", { file: path, hint: "save it as UTF-8" });
  // The decoder drops a BOM, which would otherwise start every document.
  const { texts, fields } = compile(new TextDecoder().decode(template), path, header, standIn);
  let separator = "";
  return {
    rows(batch) {
      for (const row of batch) {
        const document = fields.reduce(
          (text, field, position) => text + row.text(field) + texts[position + 1],
          texts[0]!,
        );
        out.text(separator + document);
        separator = document.endsWith("\n") ? "---\n" : "\n---\n";
      }
    },
  };
}
