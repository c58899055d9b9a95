import { TempFile } from "../../core/spill/index.js";
import type { Workspace } from "../../core/table/index.js";
import type { ByteSink } from "./byte-sink.js";

/** Keeps all bytes from a stream until the commit, since what a stream has got cannot be taken back. */
export function heldSink(inner: ByteSink, workspace: Workspace): ByteSink {
  const file = workspace.own(new TempFile());
  const sizes: number[] = [];
  return {
    ...inner,
    async write(data) {
      file.append(data);
      sizes.push(data.length);
    },
    async commit() {
      let position = 0;
      for (const size of sizes) {
        const chunk = Buffer.allocUnsafe(size);
        position += file.read(chunk, 0, size, position);
        await inner.write(chunk);
      }
      await inner.commit();
    },
    abort: () => inner.abort(),
  };
}
