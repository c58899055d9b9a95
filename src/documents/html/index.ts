// A table as an HTML fragment, or as a self-contained page that sorts and filters.
export { SheetBuilder } from "./build-sheet.js";
export { htmlOptions, resolveLayout } from "./options.js";
export { pageMarkup } from "./page-markup.js";
export { fragmentMarkup } from "./table-markup.js";
