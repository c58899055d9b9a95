import { ByteSource, type ByteFeed } from "../../io/input/byte-source.js";
import type { Peer } from "./peer.js";
import type { RunCaller } from "./protocol.js";

/** The worker's proxy for an input that the program's thread reads. */
export function sourceProxy(caller: Peer<RunCaller>, rest: Pick<ByteFeed, "size" | "charset" | "close">): ByteSource {
  return new ByteSource({
    ...rest,
    async pull() {
      const data = await caller.call("pull");
      return data && Buffer.from(data.buffer);
    },
  });
}
