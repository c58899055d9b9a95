export * from "./aggregates.js";
export * from "./group-sums.js";
export * from "./groups.js";
export * from "./specs.js";
