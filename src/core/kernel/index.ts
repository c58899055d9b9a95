export * from "./allocator.js";
export * from "./heap.js";
