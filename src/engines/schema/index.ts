export { findSchema } from "./find-schema.js";
export { SchemaInference } from "./infer.js";
export { Validator } from "./validator.js";
