// Checks that the pictures of a web page exist. For a PDF the browser does that.
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { unescape } from "node:querystring";
import { errorAt, quoted, type Place } from "../../core/diagnostics/index.js";

/** An empty address names no file, and one with a scheme or a leading slash depends on a server. */
const NOT_RELATIVE = /^(?:$|[/\\]|[a-z][a-z\d+.-]*:)/i;

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The relative paths of the pictures that the page shows, and has no substitute for. */
async function picturePaths(page: string): Promise<string[]> {
  const { Parser } = await import("htmlparser2");
  const paths: string[] = [];
  let [hasBase, inertDepth] = [false, 0];
  new Parser({
    onopentag(name, attributes) {
      hasBase ||= name === "base" && "href" in attributes;
      if (name === "template") inertDepth++;
      if (name !== "img" || inertDepth > 0 || ["onerror", "hidden", "srcset"].some((key) => key in attributes)) return;
      const address = (attributes.src ?? "").trim().replace(/[?#].*/s, "");
      if (!NOT_RELATIVE.test(address)) paths.push(unescape(address).replaceAll("\\", "/"));
    },
    onclosetag: (name) => void (name === "template" && inertDepth--),
  }).end(page);
  return hasBase ? [] : paths;
}

/** A picture may be in any of the `folders`. */
export async function checkPictures(page: string, folders: readonly string[], place: Place): Promise<void> {
  const paths = await picturePaths(page);
  const missing = paths.find((path) => !folders.some((folder) => isFile(resolve(folder, path))));
  if (missing === undefined) return;
  throw errorAt(place, `the picture ${quoted(missing)} is missing`, {
    hint: 'put it beside the template or the page, or inside {% if %}; if it exists only on your server, add <base href="">',
  });
}
