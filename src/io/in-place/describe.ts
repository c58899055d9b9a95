// Shows the change of a table in a dry run.
import { Notes } from "../../core/diagnostics/index.js";
import { resolveOptions } from "../../core/table/index.js";
import { UTF8 } from "../encodings.js";
import { readOptions } from "../options.js";
import type { TextEncoding } from "../output/open-sink.js";
import type { Preview } from "../preview/preview.js";
import { Original } from "./original.js";

/** `draft` is the path of the new file. UTF-8 is compared as it is stored, so that `patch` gives the same bytes. */
export async function describeEdit(
  preview: Preview,
  name: string,
  old: Original,
  draft: string,
  { codec }: TextEncoding,
): Promise<void> {
  const next = new Original(draft, name);
  try {
    if (!old.compression && old.codec === UTF8 && codec === UTF8)
      return await preview.diff({ name, text: old.stored }, { name, text: next.stored });
    await next.decode(resolveOptions(readOptions, { encoding: codec.name }), new Notes());
    await preview.diff({ name, text: old }, { name, text: next });
  } finally {
    next.dispose();
  }
}

/** For a table that is made or removed, and whose content is at `path`. */
export async function describeWhole(preview: Preview, name: string, path: string, isNew: boolean): Promise<void> {
  const file = new Original(path, name);
  try {
    await file.decode(resolveOptions(readOptions, {}), new Notes());
    const version = { name, text: file.compression || file.codec !== UTF8 ? file : file.stored };
    await (isNew ? preview.diff(undefined, version) : preview.diff(version, undefined));
  } finally {
    file.dispose();
  }
}
