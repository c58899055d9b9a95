// Fills templates from rows (mail merge), and writes the resulting documents.
export { combineDocuments, combinesOffice } from "./combine.js";
export { destinationOptions, openDestination } from "./destinations.js";
export { eachDocument } from "./documents.js";
export { TemplateRun } from "./template-run.js";
export { openDocumentTemplate } from "./formats.js";
export { checkTemplateOptions, sqlOptions, templateOptions, type TemplateContext } from "./options.js";
export type { DocumentScope } from "./template.js";
