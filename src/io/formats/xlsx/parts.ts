// A workbook's archive, and the XML parts in it as streams of events.
import { CsvuError, messageOf, quoted } from "../../../core/diagnostics/index.js";
import { TempFile } from "../../../core/spill/index.js";
import { readZip, type ZipBytes, type ZipEntry } from "../../../support/zip/index.js";
import type { ReadSetup } from "../contract.js";
import { parseError } from "../records/faults.js";
import { MAX_RATIO } from "./grid.js";

const MIB = 2 ** 20;
const MAX_UNPACKED = 4096 * MIB;
/** Up to this size, the ratio does not matter. */
const ALWAYS_UNPACKED = 128 * MIB;
/** For a part whose content is kept in memory. */
const MAX_HELD_PART = 64 * MIB;
const MAX_IN_MEMORY = 8 * MIB;
/** The parser holds a whole tag or text, and all the open tags. */
const MAX_TOKEN = 8 * MIB;
const MAX_DEPTH = 64;

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names come without their prefix. */
export interface XmlHandler {
  open(name: string, attributes: Attributes, parent: string | undefined): void;
  text?(text: string): void;
  close?(name: string): void;
}

export function damaged(setup: ReadSetup, cause: string, line?: number): CsvuError {
  return parseError(setup, line, `the workbook is damaged: ${cause}`, "save it again from the program that made it");
}

/** A zip archive is read from its end, so a stream has to be kept. */
async function keep({ source, workspace }: ReadSetup): Promise<ZipBytes> {
  const start = await source.peek(MAX_IN_MEMORY);
  if (start.length < MAX_IN_MEMORY || start.toString("latin1", 0, 2) !== "PK") return start;
  const file = workspace.own(new TempFile());
  for await (const chunk of source) file.append(chunk);
  return {
    length: file.size,
    subarray(from, to) {
      const bytes = Buffer.allocUnsafe(to - from);
      return bytes.subarray(0, file.read(bytes, 0, bytes.length, from));
    },
  };
}

function encodingOf(start: Buffer): string {
  return start[0] === 0xff ? "utf-16le" : start[0] === 0xfe ? "utf-16be" : "utf-8";
}

export class Parts {
  private constructor(
    readonly setup: ReadSetup,
    private readonly entries: ReadonlyMap<string, ZipEntry>,
  ) {}

  static async open(setup: ReadSetup): Promise<Parts> {
    const bytes = await keep(setup);
    if (bytes.length === 0) throw parseError(setup, undefined, "the workbook has no bytes", "get a complete copy");
    const limit = Math.min(MAX_UNPACKED, Math.max(ALWAYS_UNPACKED, Math.ceil((MAX_RATIO * bytes.length) / MIB) * MIB));
    const entries = readZip(bytes, setup.name, limit);
    return new Parts(setup, new Map(entries.map((entry) => [entry.name.replaceAll("\\", "/").toLowerCase(), entry])));
  }

  /** In lower case. */
  get paths(): string[] {
    return [...this.entries.keys()];
  }

  /** Whether the part is exactly this text. */
  async holds(path: string, text: string): Promise<boolean> {
    const entry = this.entries.get(path.toLowerCase());
    if (entry?.size !== Buffer.byteLength(text)) return false;
    const chunks: Buffer[] = [];
    for await (const chunk of entry.stream()) chunks.push(chunk);
    return Buffer.concat(chunks).toString() === text;
  }

  has(path: string): boolean {
    return this.entries.has(path.toLowerCase());
  }

  /** Parses a part, and pauses after each piece so that the caller can take what the handler has gathered. */
  async *parse(path: string, handler: XmlHandler): AsyncGenerator<void> {
    const entry = this.entries.get(path.toLowerCase());
    if (!entry) throw damaged(this.setup, `${quoted(path)} is missing`);
    const { SaxesParser } = await import("saxes");
    const parser = new SaxesParser({ position: false, xmlns: false });
    const open: string[] = [];
    let sinceTag = 0;
    parser.on("doctype", () => parser.fail("it has a DOCTYPE"));
    parser.on("opentag", (tag) => {
      const name = tag.name.slice(tag.name.indexOf(":") + 1);
      handler.open(name, tag.attributes, open[open.length - 1]);
      if (open.push(name) > MAX_DEPTH) parser.fail(`it nests more than ${MAX_DEPTH} deep`);
      sinceTag = 0;
    });
    parser.on("closetag", () => {
      const name = open.pop()!;
      handler.close?.(name);
    });
    parser.on("text", (text) => handler.text?.(text));
    parser.on("cdata", (text) => handler.text?.(text));
    try {
      let decoder: InstanceType<typeof TextDecoder> | undefined;
      for await (const chunk of entry.stream()) {
        decoder ??= new TextDecoder(encodingOf(chunk), { fatal: true });
        sinceTag += chunk.length;
        if (sinceTag > MAX_TOKEN) parser.fail(`a text or tag is longer than ${MAX_TOKEN / MIB} MiB`);
        parser.write(decoder.decode(chunk, { stream: true }));
        yield;
      }
      parser.close();
    } catch (error) {
      if (error instanceof CsvuError) throw error;
      throw damaged(this.setup, `${quoted(path)} cannot be read as XML (${messageOf(error).replace(/\.$/, "")})`);
    }
  }

  async parseAll(path: string, handler: XmlHandler): Promise<void> {
    for (const pieces = this.parse(path, handler); !(await pieces.next()).done;);
  }

  /** Visits the elements of a part that describes the workbook. */
  async visit(path: string, open: XmlHandler["open"]): Promise<void> {
    if ((this.entries.get(path.toLowerCase())?.size ?? 0) > MAX_HELD_PART)
      throw damaged(this.setup, `${quoted(path)} unpacks to more than ${MAX_HELD_PART / MIB} MiB`);
    await this.parseAll(path, { open });
  }
}
