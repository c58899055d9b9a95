import { readFile, realpath, stat } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { CsvuError, ioError, quoted, type Place } from "../table/index.js";
import { isInside } from "../templates/folder.js";

export interface Attachment {
  readonly filename: string;
  readonly content: Buffer;
}

/** `path` starts at `folder` and must stay inside it, links resolved. An error is given at `place`. */
export async function readAttachment(path: string, folder: string, place: Place): Promise<Attachment> {
  const action = `attach ${quoted(path)}`;
  const refusal = (cause: string): CsvuError =>
    new CsvuError(`cannot ${action}: ${cause}`, { hint: "name a file in the template's folder or below it" });
  try {
    const outside = refusal("it is outside the template's folder");
    if (!isInside(resolve(folder), resolve(folder, path))) throw outside;
    const real = await realpath(resolve(folder, path));
    if (!isInside(await realpath(folder), real)) throw outside;
    if (!(await stat(real)).isFile()) throw refusal("it is not a file");
    return { filename: basename(path), content: await readFile(real) };
  } catch (error) {
    throw Object.assign(ioError(error, action, path), place);
  }
}
