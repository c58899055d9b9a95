export * from "./escape-types.js";
export * from "./escapers.js";
