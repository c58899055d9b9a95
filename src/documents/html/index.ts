export { SheetBuilder } from "./build-sheet.js";
export { htmlOptions, resolveLayout } from "./options.js";
export { pageMarkup } from "./page-markup.js";
export { fragmentMarkup } from "./table-markup.js";
