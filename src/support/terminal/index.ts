export * from "./color.js";
export * from "./column-measurer.js";
export * from "./columns.js";
export * from "./ruler.js";
export * from "./visible.js";
