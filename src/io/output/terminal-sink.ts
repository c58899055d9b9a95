import { visibleLines } from "../../support/terminal/visible.js";
import type { ByteSink } from "./byte-sink.js";

/** Takes UTF-8 in whole characters, and escapes the control characters that a terminal would obey. */
export class TerminalSink implements Pick<ByteSink, "write"> {
  /** Set for a command that colours its text, and so escapes the cells itself. */
  keepsColors = false;

  constructor(private readonly inner: Pick<ByteSink, "write">) {}

  write(data: Uint8Array): Promise<void> {
    const text = Buffer.from(data.buffer, data.byteOffset, data.length).toString();
    return this.inner.write(Buffer.from(visibleLines(text, this.keepsColors)));
  }
}
