// Opens a workbook's archive, and parses its XML parts as streams of events.
import { CsvuError, quoted } from "../../../core/diagnostics/index.js";
import { XmlError, XmlParser, type XmlHandler } from "../../../support/xml/index.js";
import { readZip, unpackingLimit, type ZipEntry } from "../../../support/zip/index.js";
import { seekable } from "../../input/seekable.js";
import type { ReadSetup } from "../contract.js";
import { parseError } from "../records/errors.js";

const MIB = 2 ** 20;
/** For a part whose content is kept in memory. */
const MAX_METADATA_PART = 64 * MIB;
const XML_LIMITS = { maxDepth: 64, maxToken: 8 * MIB };

export function damaged(setup: ReadSetup, cause: string, line?: number): CsvuError {
  return parseError(setup, line, `the workbook is damaged: ${cause}`, "save it again from the program that made it");
}

export class Parts {
  private constructor(
    readonly setup: ReadSetup,
    private readonly entries: ReadonlyMap<string, ZipEntry>,
  ) {}

  static async open(setup: ReadSetup): Promise<Parts> {
    const bytes = await seekable(setup.source);
    if (bytes.length === 0) throw parseError(setup, undefined, "the workbook has no bytes", "get a complete copy");
    const entries = readZip(bytes, setup.name, unpackingLimit(bytes.length));
    return new Parts(setup, new Map(entries.map((entry) => [entry.name.replaceAll("\\", "/").toLowerCase(), entry])));
  }

  /** The paths of all parts, in lower case. */
  get paths(): string[] {
    return [...this.entries.keys()];
  }

  entry(path: string): ZipEntry {
    const entry = this.entries.get(path.toLowerCase());
    if (!entry) throw damaged(this.setup, `${quoted(path)} is missing`);
    return entry;
  }

  /** The whole of a part that describes the workbook. */
  read(path: string): Buffer {
    this.checkSize(path);
    return this.entry(path).read();
  }

  has(path: string): boolean {
    return this.entries.has(path.toLowerCase());
  }

  bytes(path: string): AsyncIterable<Buffer> {
    const entry = this.entry(path);
    return entry.stream();
  }

  /** Parses a part, and pauses after each piece so that the caller can take what the handler has gathered. */
  async *parse(path: string, handler: XmlHandler): AsyncGenerator<void> {
    const parser = new XmlParser(handler, XML_LIMITS);
    try {
      for await (const chunk of this.bytes(path)) {
        parser.write(chunk);
        yield;
      }
      parser.end();
      yield;
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      throw damaged(this.setup, `${quoted(path)} cannot be read as XML (${error.message})`);
    }
  }

  async parseAll(path: string, handler: XmlHandler): Promise<void> {
    for (const pieces = this.parse(path, handler); !(await pieces.next()).done;);
  }

  /** Visits the elements of a part that describes the workbook. */
  async visit(path: string, open: XmlHandler["open"]): Promise<void> {
    this.checkSize(path);
    await this.parseAll(path, { open });
  }

  private checkSize(path: string): void {
    if (this.entry(path).size > MAX_METADATA_PART)
      throw damaged(this.setup, `${quoted(path)} unpacks to more than ${MAX_METADATA_PART / MIB} MiB`);
  }
}
