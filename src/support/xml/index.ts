export * from "./parser.js";
export { XmlError } from "./syntax.js";
export * from "./tree.js";
