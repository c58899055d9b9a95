// The simple template filling behind the App::CSVUtils legacy command.
import type { Context, Handler } from "../../core/table/index.js";
import { joined } from "./destinations.js";
import { delimitersOf } from "./delimiters.js";
import { StreamScope } from "./scopes.js";
import { compileSimple } from "./simple.js";
import { readTemplateFile, textOf } from "./source.js";
import type { Binding } from "./template.js";

/** Fills only `[[FIELD]]` placeholders, and escapes nothing. `fallback` gives the text for an unknown name. */
export async function fillLegacyTemplate(
  context: Context<unknown>,
  path: string,
  fallback: (name: string) => string,
): Promise<Handler> {
  const { header, out } = context;
  const bind = (name: string): Binding => {
    const index = header.find(name);
    return index < 0 ? { kind: "constant", value: fallback(name), raw: true } : { kind: "field", index, raw: true };
  };
  const source = await readTemplateFile(context, path);
  const template = compileSimple(textOf(source), "brackets", {
    name: path,
    firstLine: 1,
    filename: source.stem,
    header,
    names: { find: bind, bind },
    listing: false,
    delimiters: delimitersOf("brackets"),
    rawFields: new Set(),
    escape: String,
  });
  const destination = joined(out);
  const scope = new StreamScope();
  return {
    async rows(batch) {
      for (const row of batch) {
        const pending = destination.add(template.render(scope.next(row)), scope);
        if (pending) await pending;
      }
    },
  };
}
