// A streaming XML parser that checks well-formedness and can give each token as it was written.
// It refuses a DOCTYPE, which no office program writes, so a document can never define an entity.
import { quoted } from "../../core/diagnostics/index.js";
import {
  ATTRIBUTE,
  DECLARATION,
  FORBIDDEN_CHARACTER,
  INSTRUCTION,
  NAME,
  XmlError,
  decodeAttribute,
  decodeText,
  normalizeLineEnds,
} from "./syntax.js";

/** Decoded values, by names that keep their prefix. */
export type Attributes = Readonly<Record<string, string | undefined>>;

/** Element names come without their prefix. An empty element gives both `open` and `close`. */
export interface XmlHandler {
  open(name: string, attributes: Attributes, parent: string | undefined): void;
  text?(text: string): void;
  close?(name: string): void;
  /** Gets each token as it was written, just before its events. Joined together, the tokens are the whole document. */
  source?(token: string): void;
}

interface XmlLimits {
  readonly maxDepth: number;
  /** The most bytes between two start tags. The parser holds a whole tag or text in memory. */
  readonly maxToken: number;
}

const [SPACE, BANG, SLASH, LESS, GREATER, QUESTION] = [0x20, 0x21, 0x2f, 0x3c, 0x3e, 0x3f];
const BOM = "\ufeff";
const CDATA = "<![CDATA[";
/** Returned in place of a token's end when more input is needed. */
const INCOMPLETE = -1;
/** Attributes inherit nothing, so any name is safe. V8 would keep `Object.create(null)` itself as a slow dictionary. */
const NO_PROPERTIES = Object.create(null) as object;

function encodingOf(start: Uint8Array): string {
  return start[0] === 0xff ? "utf-16le" : start[0] === 0xfe ? "utf-16be" : "utf-8";
}

/** Other control characters have been refused already, so whatever is up to U+0020 is white space. */
function skipSpace(text: string, at: number): number {
  while (at < text.length && text.charCodeAt(at) <= SPACE) at++;
  return at;
}

function malformed(what: string, text: string, at: number): XmlError {
  return new XmlError(`it has a malformed ${what} at ${quoted(text.slice(at, at + 30))}`);
}

export class XmlParser {
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  /** The text that is not parsed yet. */
  private pending = "";
  /** An incomplete token is tried again only when the text has doubled, so that a long one takes linear time. */
  private retryLength = 0;
  private bytesSinceTag = 0;
  private isAtStart = true;
  private hasRoot = false;
  /** The open elements, with and without their prefixes. */
  private readonly fullNames: string[] = [];
  private readonly localNames: string[] = [];

  constructor(
    private readonly handler: XmlHandler,
    private readonly limits: XmlLimits,
  ) {}

  /** Takes the next bytes, in UTF-8 or in UTF-16 with a byte order mark. Their events may come in a later call. */
  write(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const { maxToken } = this.limits;
    this.decoder ??= new TextDecoder(encodingOf(bytes), { fatal: true, ignoreBOM: true });
    this.decode(bytes);
    this.bytesSinceTag += bytes.length;
    if (this.pending.length >= this.retryLength || this.bytesSinceTag > maxToken) this.parse(false);
    if (this.bytesSinceTag > maxToken) throw new XmlError(`a text or tag is longer than ${maxToken / 2 ** 20} MiB`);
  }

  /** Gives the remaining events, and checks that the document is complete. */
  end(): void {
    this.decode(undefined);
    this.parse(true);
    if (this.pending !== "") throw malformed("ending", this.pending, 0);
    if (this.fullNames.length > 0) throw new XmlError(`the element ${quoted(this.fullNames.at(-1)!)} is not closed`);
    if (!this.hasRoot) throw new XmlError("it has no root element");
  }

  private decode(bytes: Uint8Array | undefined): void {
    let text: string;
    try {
      text = this.decoder?.decode(bytes, { stream: bytes !== undefined }) ?? "";
    } catch {
      throw new XmlError(`it is not valid ${this.decoder!.encoding.toUpperCase()}`);
    }
    if (FORBIDDEN_CHARACTER.test(text)) throw new XmlError("it has a character that XML does not allow");
    // Joining makes a flat string, which is faster to index than the result of `+`.
    this.pending = this.pending.length < text.length ? [this.pending, text].join("") : this.pending + text;
  }

  private parse(isLast: boolean): void {
    const text = this.pending;
    // A tag or a text cannot contain `<`, so each one that starts before the last `<` is complete.
    const limit = isLast ? text.length : text.lastIndexOf("<");
    let at = 0;
    if (this.isAtStart && limit > 0 && text.startsWith(BOM)) {
      this.handler.source?.(BOM);
      at = BOM.length;
    }
    while (at < limit) {
      const end = this.token(text, at);
      if (end === INCOMPLETE) break;
      at = end;
      this.isAtStart = false;
    }
    this.pending = text.slice(at);
    this.retryLength = 2 * this.pending.length;
  }

  /** Handles the token at `at`, and returns where it ends. So do the methods for each kind of token. */
  private token(text: string, at: number): number {
    if (text.charCodeAt(at) !== LESS) return this.characters(text, at);
    const second = text.charCodeAt(at + 1);
    if (second === SLASH) return this.endTag(text, at);
    if (second === QUESTION) return this.instruction(text, at);
    if (second !== BANG) return this.startTag(text, at);
    if (text.startsWith("<!--", at)) return this.comment(text, at);
    if (text.startsWith(CDATA, at)) return this.cdata(text, at);
    throw text.startsWith("<!DOCTYPE", at) ? new XmlError("it has a DOCTYPE") : malformed("tag", text, at);
  }

  private characters(text: string, at: number): number {
    const next = text.indexOf("<", at);
    const end = next < 0 ? text.length : next;
    const source = text.slice(at, end);
    this.handler.source?.(source);
    if (this.fullNames.length > 0) {
      const decoded = decodeText(source);
      this.handler.text?.(decoded);
    } else if (skipSpace(text, at) < end) throw new XmlError("it has text outside the root element");
    return end;
  }

  private startTag(text: string, at: number): number {
    const { handler, fullNames, localNames } = this;
    NAME.lastIndex = at + 1;
    if (!NAME.test(text)) throw malformed("tag", text, at);
    let end = NAME.lastIndex;
    const fullName = text.slice(at + 1, end);
    const attributes = Object.create(NO_PROPERTIES) as Record<string, string>;
    while (text.charCodeAt(end) <= SPACE) {
      ATTRIBUTE.lastIndex = end;
      const match = ATTRIBUTE.exec(text);
      if (!match) break;
      end = ATTRIBUTE.lastIndex;
      const key = match[1]!;
      if (attributes[key] !== undefined) throw new XmlError(`a tag has the attribute ${quoted(key)} twice`);
      attributes[key] = decodeAttribute(match[2] ?? match[3]!);
    }
    end = skipSpace(text, end);
    const isEmpty = text.charCodeAt(end) === SLASH;
    if (isEmpty) end++;
    if (text.charCodeAt(end++) !== GREATER) throw malformed("tag", text, at);

    const depth = fullNames.length;
    if (depth === 0 && this.hasRoot) throw new XmlError("it has more than one root element");
    if (depth >= this.limits.maxDepth) throw new XmlError(`it nests more than ${this.limits.maxDepth} deep`);
    this.hasRoot = true;
    this.bytesSinceTag = 0;
    const name = fullName.slice(fullName.indexOf(":") + 1);
    handler.source?.(text.slice(at, end));
    handler.open(name, attributes, depth === 0 ? undefined : localNames[depth - 1]);
    if (isEmpty) handler.close?.(name);
    else {
      fullNames.push(fullName);
      localNames.push(name);
    }
    return end;
  }

  private endTag(text: string, at: number): number {
    const fullName = this.fullNames.pop();
    const end = skipSpace(text, at + 2 + (fullName?.length ?? 0)) + 1;
    if (fullName === undefined || !text.startsWith(fullName, at + 2) || text.charCodeAt(end - 1) !== GREATER)
      throw new XmlError(`the end tag at ${quoted(text.slice(at, at + 30))} does not match a start tag`);
    const name = this.localNames.pop()!;
    this.handler.source?.(text.slice(at, end));
    this.handler.close?.(name);
    return end;
  }

  private comment(text: string, at: number): number {
    const end = text.indexOf("--", at + 4) + 3;
    if (end < 3 || end > text.length) return INCOMPLETE;
    if (text.charCodeAt(end - 1) !== GREATER) throw malformed("comment", text, at);
    this.handler.source?.(text.slice(at, end));
    return end;
  }

  private cdata(text: string, at: number): number {
    if (this.fullNames.length === 0) throw new XmlError("it has text outside the root element");
    const [start, close] = [at + CDATA.length, text.indexOf("]]>", at)];
    if (close < 0) return INCOMPLETE;
    this.handler.source?.(text.slice(at, close + 3));
    if (close > start) this.handler.text?.(normalizeLineEnds(text.slice(start, close)));
    return close + 3;
  }

  private instruction(text: string, at: number): number {
    const close = text.indexOf("?>", at + 2);
    if (close < 0) return INCOMPLETE;
    const source = text.slice(at, close + 2);
    const target = INSTRUCTION.exec(source)?.[1];
    if (target === undefined) throw malformed("processing instruction", text, at);
    if (target.toLowerCase() === "xml" && !(this.isAtStart && DECLARATION.test(source)))
      throw new XmlError("its XML declaration is malformed or not at the start");
    this.handler.source?.(source);
    return close + 2;
  }
}
