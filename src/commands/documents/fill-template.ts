import { isUtf8 } from "node:buffer";
import { CsvuError, defineCommand, type Header } from "../../table/index.js";

/** The texts between the placeholders, and the field of each placeholder. */
function compile(template: string, path: string, header: Header): { texts: string[]; fields: number[] } {
  const texts: string[] = [];
  const fields: number[] = [];
  let done = 0;
  for (const { 0: placeholder, 1: name, index } of template.matchAll(/\[\[([^[\]\r\n]+)\]\]/g)) {
    try {
      fields.push(header.indexOf(name!));
    } catch (error) {
      if (error instanceof CsvuError)
        Object.assign(error, { file: path, line: template.slice(0, index).split("\n").length });
      throw error;
    }
    texts.push(template.slice(done, index));
    done = index + placeholder.length;
  }
  return { texts: [...texts, template.slice(done)], fields };
}

export default defineCommand({
  name: "fill-template",
  summary: "Fill a template with each row",
  description: "Each [[NAME]] becomes that field's cell. A line of --- stands between the documents.",
  args: [{ name: "TEMPLATE", complete: "file" }],
  output: "text",
  examples: [
    {
      title: "A note for each person",
      args: ["note.txt"],
      input: ["name,shelf", "Ines,04", "Kofi,17"],
      files: { "note.txt": ["[[name]], shelf [[shelf]] is yours."] },
      output: ["Ines, shelf 04 is yours.", "---", "Kofi, shelf 17 is yours."],
    },
  ],
  async start({ args, header, out, readFile }) {
    const path = args[0]!;
    const template = await readFile(path);
    if (!isUtf8(template)) throw new CsvuError("the template is not UTF-8", { file: path, hint: "save it as UTF-8" });
    // The decoder drops a BOM, which would otherwise start every document.
    const { texts, fields } = compile(new TextDecoder().decode(template), path, header);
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
  },
});
