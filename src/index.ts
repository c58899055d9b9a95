// The public library. Every name here is permanent once released.
export { CsvuError } from "./table/index.js";
