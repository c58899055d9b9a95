export * from "./aggregates.js";
export * from "./group-sums.js";
export * from "./groups.js";
export * from "./result-field.js";
export * from "./specs.js";
export * from "./table-profile.js";
export type { ProfilePart } from "./field-profile.js";
