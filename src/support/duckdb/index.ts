export * from "./cells.js";
export * from "./connection.js";
export * from "./tables.js";
