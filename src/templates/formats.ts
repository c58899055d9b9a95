import type { Filling } from "./filling.js";
import type { DocumentTemplate } from "./template.js";

/** Compiles the template as the kind of file that its extension says. */
export async function openDocumentTemplate(filling: Filling): Promise<DocumentTemplate> {
  const { extension } = filling.source;
  return { ...(await filling.compileText()), extension };
}
