// Where finished documents go: one after the other to the output, or each to a file of its own.
import { basename, dirname } from "node:path";
import { usageError } from "../../core/diagnostics/index.js";
import { option, type Context, type OptionValues, type Output } from "../../core/table/index.js";
import { escapeTypeOf, type EscapeType } from "../../support/escape/index.js";
import { PATH_LIST, checkExtension, kindNamed, type Content } from "../../support/naming/extensions.js";
import { pdfOptions } from "../pdf/index.js";
import { checkPictures } from "./page-pictures.js";
import { compilePaths, type PathOf } from "./paths.js";
import { openPdfDestination, wantsPdf } from "./pdf-destination.js";
import type { DocumentScope, TemplateSettings } from "./template.js";

export const destinationOptions = {
  separator: option.text({ help: "Exactly this between documents, in place of the --- line; knows \\n, \\t and \\f" }),
  outputPattern: option.text({ placeholder: "PATH", help: "A file for each document, as in 'out/[[name]].txt'" }),
  outputDir: option.file({ placeholder: "DIR", complete: "folder", help: "A file for each document, in this folder" }),
  ...pdfOptions,
};

export type DestinationContext = Context<
  OptionValues<typeof destinationOptions> & {
    readonly preview: number | undefined;
    readonly escape: EscapeType | undefined;
  }
>;

export interface Destination {
  /** Returns a promise only if it must be waited for. */
  add(content: string | Uint8Array, scope: DocumentScope): void | Promise<void>;
  end?(): void | Promise<void>;
}

const CONTROLS: Readonly<Record<string, string>> = { n: "\n", t: "\t", f: "\f", "\\": "\\" };
const MARKUP = ["html", "md", "tex", "typ"];
const PLACEHOLDER = /\[\[.+\]\]|\{\{.+\}\}/;
const BINARY_DOCUMENT = /^\.(docx|odt)$/i;
/** Documents of these types cannot be concatenated into one file. */
const ONE_PER_FILE = /^\.(docx|odt|eml)$/i;

export function joined(out: Output, separator?: string): Destination {
  const exact = separator?.replace(/\\([ntf\\])/g, (_, letter: string) => CONTROLS[letter]!);
  let before = "";
  return {
    add(content) {
      const isText = typeof content === "string";
      if (isText) {
        out.text(before + content);
      } else {
        out.text(before);
        out.text(content);
      }
      before = exact ?? ((isText ? content.endsWith("\n") : content.at(-1) === 0x0a) ? "---\n" : "\n---\n");
      return out.full ? out.drain() : undefined;
    },
  };
}

function onlyOne(destination: Destination, extension: string): Destination {
  return {
    add(content, scope) {
      if (scope.number === 1) return destination.add(content, scope);
      throw usageError(`a ${extension} file holds one document, and there are more`, "write them with --output-dir");
    },
  };
}

/** Calls `write` once the pictures of the document, which goes into `folder`, are found. */
type WriteChecked = (
  content: string | Uint8Array,
  scope: DocumentScope,
  folder: string,
  write: () => void | Promise<void>,
) => void | Promise<void>;

function pictureCheck(extension: string, settings: TemplateSettings): WriteChecked {
  const isPage = escapeTypeOf(extension) === "html";
  return (content, { place: { file, line } }, folder, write) =>
    isPage && typeof content === "string" && /<img\s/i.test(content)
      ? checkPictures(content, [settings.folder, folder], { file, line }).then(write)
      : write();
}

function separateFiles(
  { files, out }: Context<unknown>,
  pathOf: PathOf,
  kind: Content,
  checked: WriteChecked,
): Destination {
  if (out.path !== undefined) checkExtension(out.path, PATH_LIST);
  let listing = "";
  return {
    add(content, scope) {
      const path = pathOf(scope);
      checkExtension(path, kind);
      listing += `${path}\n`;
      return checked(content, scope, dirname(path), () => files.write(path, content));
    },
    // The output is not drained here, so the list is printed only after the files exist.
    end: () => out.text(listing),
  };
}

/** What the destination's extension may be. A template can write any text format, but markup must keep its own type. */
function contentOf(extension: string): Content {
  const kind = kindNamed(extension.slice(1).toLowerCase());
  const instead = `end the name in ${extension || ".txt"}, or fill a template of the kind that you want`;
  const description = `a ${extension || "text"} document`;
  return {
    description,
    instead,
    kinds: kind && (kind.isBinary || MARKUP.includes(kind.name)) ? [kind.name] : ["text"],
  };
}

/** `extension` is the extension of each document. */
export async function openDestination(
  context: DestinationContext,
  extension: string,
  settings: TemplateSettings,
): Promise<Destination> {
  const { options, out } = context;
  if (out.path !== undefined && PLACEHOLDER.test(basename(out.path)))
    throw usageError(
      "-o names one file, and its placeholders are not filled",
      "for a file for each document, write --output-pattern in place of -o",
    );
  if (wantsPdf(context)) return openPdfDestination(context, extension, settings);
  const checked = pictureCheck(extension, settings);
  if (options.preview === undefined && (options.outputPattern ?? options.outputDir) !== undefined)
    return separateFiles(context, await compilePaths(options, extension, settings), contentOf(extension), checked);
  if (out.path !== undefined) checkExtension(out.path, contentOf(extension));
  if (out.path === undefined && BINARY_DOCUMENT.test(extension))
    throw usageError(`a ${extension} document cannot be printed`, "give --output-dir DIR, or -o FILE for a single one");
  const all = joined(out, options.separator);
  const folder = options.outputDir ?? dirname(options.outputPattern ?? out.path ?? ".");
  const destination: Destination = {
    add: (content, scope) => checked(content, scope, folder, () => all.add(content, scope)),
  };
  return out.path !== undefined && ONE_PER_FILE.test(extension) ? onlyOne(destination, extension) : destination;
}
