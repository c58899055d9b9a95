import { bytes } from "../../../core/kernel/index.js";
import type { ReadSetup } from "../contract.js";
import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
  type Scanner,
} from "./scanner.js";

const LONE_SURROGATE = /\p{Cs}/u;

const isPadding = (at: number): boolean => bytes[at] === 0x20 || bytes[at] === 0x09;

/** Turns JSON values into the bytes of cells, which last as long as the scanner's step. */
export class Values {
  /** The last cell. Both are 0 for null. */
  start = 0;
  end = 0;
  isString = false;

  constructor(
    private readonly setup: ReadSetup,
    private readonly scanner: Scanner,
  ) {}

  /** Consumes any value. An array or an object becomes compact JSON. */
  cell(depth: number): void {
    const { scanner } = this;
    const first = scanner.space();
    const start = scanner.at;
    this.isString = false;
    if (first === QUOTE) {
      scanner.string();
      this.unquote(start);
    } else if (first === OPEN_ARRAY || first === OPEN_OBJECT) {
      this.skip(depth);
      this.compact(start);
    } else {
      scanner.literal();
      this.start = first === 0x6e ? 0 : start;
      this.end = first === 0x6e ? 0 : scanner.at;
    }
  }

  /** Consumes a member's name and its colon, and makes the name the last cell. */
  name(): void {
    this.unquote(this.scanner.name());
    this.scanner.expect(COLON);
  }

  text(): string {
    return bytes.utf8Slice(this.start, this.end);
  }

  /** Consumes any value, and only checks it. */
  skip(depth: number): void {
    const { scanner } = this;
    const first = scanner.space();
    if (first === QUOTE) return scanner.string();
    if (first !== OPEN_ARRAY && first !== OPEN_OBJECT) return scanner.literal();
    const close = first === OPEN_ARRAY ? CLOSE_ARRAY : CLOSE_OBJECT;
    for (let more = scanner.open(close, depth); more; more = scanner.more(close)) {
      if (first === OPEN_OBJECT) {
        scanner.name();
        scanner.expect(COLON);
      }
      this.skip(depth + 1);
    }
  }

  /** Makes a cell of the checked text from `start` to the scanner, without the white space outside its strings. */
  compact(start: number): void {
    const { scanner } = this;
    const heap = bytes;
    this.isString = false;
    let target = (this.start = scanner.spare);
    for (let at = start, inString = false; at < scanner.at; at++) {
      const byte = heap[at]!;
      if (inString || byte > 0x20) heap[target++] = byte;
      if (byte === BACKSLASH) heap[target++] = heap[++at]!;
      else if (byte === QUOTE) inString = !inString;
    }
    this.end = scanner.spare = target;
  }

  /** Makes a cell of the string that the scanner has just consumed. */
  unquote(quote: number): void {
    const { scanner, setup } = this;
    this.isString = true;
    if (scanner.escaped) {
      const text = JSON.parse(bytes.utf8Slice(quote, scanner.at)) as string;
      if (LONE_SURROGATE.test(text)) {
        const message = "a \\u escape that is half a character was replaced by U+FFFD";
        setup.notes.warn(message, { file: setup.name, line: scanner.line });
      }
      this.start = scanner.spare;
      this.end = scanner.spare += bytes.write(text, scanner.spare);
    } else {
      this.start = quote + 1;
      this.end = scanner.at - 1;
    }
    if (!setup.options.trim) return;
    while (this.start < this.end && isPadding(this.start)) this.start++;
    while (this.start < this.end && isPadding(this.end - 1)) this.end--;
  }
}
