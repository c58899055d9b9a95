// The public library. Every name here is permanent once released.
export { CsvuError } from "./core/diagnostics/index.js";
export { defineCommand, option } from "./library/define-command.js";
export { edit } from "./library/edit.js";
export { transform } from "./library/transform.js";
export { read } from "./library/read/read.js";
export { download } from "./library/write/download.js";
export { stringify, write } from "./library/write/write.js";
