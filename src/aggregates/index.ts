export * from "./aggregates.js";
export * from "./field-profile.js";
export * from "./group-sums.js";
export * from "./groups.js";
export * from "./parts.js";
export * from "./specs.js";
