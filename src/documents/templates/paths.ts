// The path of each document's own file.
import { join } from "node:path";
import { DistinctPaths, safeName } from "../../support/naming/safe-names.js";
import { delimitersOf } from "./delimiters.js";
import { withoutRaw } from "./names.js";
import { guessSyntax, loadEngine } from "./syntax.js";
import type { DocumentScope, Overrides, TemplateSettings } from "./template.js";

export type PathOf = (scope: DocumentScope) => string;

export interface PathOptions {
  readonly outputPattern: string | undefined;
  readonly outputDir: string | undefined;
}

/** The settings with which values become parts of a file name. */
export function fileNameSettings({ names }: TemplateSettings): Overrides {
  return { names: withoutRaw(names), rawFields: new Set(), escape: safeName, isFileName: true };
}

/** Each call gives a path that no earlier one gave. `extension` is for when there is no pattern. */
export async function compilePaths(
  { outputPattern, outputDir }: PathOptions,
  extension: string,
  ofTemplate: TemplateSettings,
): Promise<PathOf> {
  const [pattern, ending] =
    outputPattern === undefined ? ["[[_filename]]-[[_number]]", extension] : [outputPattern, ""];
  const settings: TemplateSettings = { ...ofTemplate, ...fileNameSettings(ofTemplate), name: "--output-pattern" };
  const syntax = guessSyntax(pattern, "liquid", settings, "write all its placeholders in one");
  const template = (await loadEngine(syntax))(pattern, { ...settings, delimiters: delimitersOf(syntax) });
  // Padding takes the count, so the rows must be kept.
  if (template.used.includes("_number")) settings.names.find("_count");
  const paths = new DistinctPaths();
  return (scope) => {
    const path = template.render(scope) + ending;
    return paths.claim(outputDir === undefined ? path : join(outputDir, path));
  };
}
