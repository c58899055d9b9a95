export { compileQuery, type QuerySettings } from "./compile.js";
export { highlighter } from "./highlight.js";
