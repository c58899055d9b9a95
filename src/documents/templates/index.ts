export { destinationOptions, openDestination } from "./destinations.js";
export { eachDocument } from "./documents.js";
export { Filling } from "./template-run.js";
export { openDocumentTemplate } from "./formats.js";
export { checkFillingOptions, fillingOptions, type FillingContext } from "./options.js";
export type { DocumentScope } from "./template.js";
