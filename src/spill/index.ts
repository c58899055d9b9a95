export * from "./key-bytes.js";
export * from "./key-index.js";
export * from "./near-misses.js";
export * from "./number-list.js";
export * from "./row-sorter.js";
export * from "./row-store.js";
export * from "./rows-by-key.js";
export * from "./temp-file.js";
