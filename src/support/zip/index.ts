export * from "./read.js";
export * from "./write-stream.js";
export * from "./write.js";
