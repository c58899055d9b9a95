// Makes a user's own format one that the registry can hold.
import { addFormat } from "../registry.js";
import type { BatchedFormat } from "./batched.js";

export function registerFormat({ name, extensions, read, write }: BatchedFormat): void {
  addFormat(name, {
    extensions,
    supportedOptions: ["noInputHeader"],
    ...(read && { read: async (setup) => (await import("./reader.js")).openOwn(setup, read) }),
    ...(write && { write: async (setup) => (await import("./writer.js")).ownWriter(setup, write) }),
  });
}
