export * from "./field-keys.js";
export * from "./field-order.js";
export * from "./options.js";
export * from "./order-check.js";
export * from "./row-order.js";
export * from "./sorted-rows.js";
export * from "./value-keys.js";
