export { findSchema, readSchema } from "./find-schema.js";
export { withTargets } from "./foreign-keys.js";
export { SchemaInference } from "./infer.js";
export { Validator } from "./validator.js";
