export * from "./errors.js";
export * from "./notes.js";
export * from "./suggest.js";
