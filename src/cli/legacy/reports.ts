// Writes reports as App::CSVUtils does: lines of tab-separated cells, or JSON in the envelope [200,"OK",RESULT].
import { Row, option, type Cell, type Command, type Handler } from "../../core/table/index.js";
import { compareText } from "../../core/values/index.js";
import { redirected, type AnyContext } from "./redirect.js";

export const REPORT_OPTIONS = { nakedRes: option.flag({ help: 'With --json, leave out the envelope [200,"OK",...]' }) };

type Start = Command["start"];

const ESCAPES: Record<string, string> = { "\t": "\\t", "\n": "\\n", "\r": "\\r" };

function line(cells: readonly Cell[]): string {
  return `${cells.map((cell) => (cell ?? "").replace(/[\t\n\r]/g, (char) => ESCAPES[char]!)).join("\t")}\n`;
}

function cellsOf(row: Row | readonly Cell[]): readonly Cell[] {
  return row instanceof Row ? row.texts() : row;
}

function followedBy(handler: Handler, finish: () => void): Handler {
  return {
    ...handler,
    async end() {
      await handler.end?.();
      finish();
    },
  };
}

/** `json` writes one line of compact JSON, in any number of pieces. */
function report(lines: Start, json: Start): Partial<Command> {
  return {
    output: "text",
    writes: { ownFormats: ["json"] },
    async start(context) {
      const { out, options } = context;
      if (out.format !== "json") return lines(context);
      if (options.nakedRes) return json(context);
      out.text('[200,"OK",');
      const text = (content: string | Uint8Array): void =>
        out.text(typeof content === "string" ? content.replaceAll("\n", "") : content.filter((byte) => byte !== 0x0a));
      return followedBy(await json(redirected(context, { text })), () => out.text("]\n"));
    },
  };
}

/** Runs a command that writes a table, and hands over the rows without the header. */
function withRows(start: Start, context: AnyContext, take: (cells: readonly Cell[]) => void): ReturnType<Start> {
  return start(redirected(context, { format: undefined, header() {}, row: (row) => take(cellsOf(row)) }));
}

function asLines(start: Start): Start {
  return (context) => withRows(start, context, (cells) => context.out.text(line(cells)));
}

/** For tables whose last field is a count or an index. */
function asArrays(start: Start): Start {
  return async (context) => {
    const { out } = context;
    let comma = "";
    out.text("[");
    const handler = await withRows(start, context, (cells) => {
      out.text(comma + JSON.stringify([...cells.slice(0, -1), Number(cells.at(-1))]));
      comma = ",";
    });
    return followedBy(handler, () => out.text("]\n"));
  };
}

export function inEnvelope({ start }: Command): Partial<Command> {
  return report(start, start);
}

export function tableLines({ start, writes }: Command): Partial<Command> {
  return report(asLines(start), writes?.ownFormats?.includes("json") ? start : asArrays(start));
}

export function fieldNameLines({ start }: Command): Partial<Command> {
  const sorted: Start = async (context) => {
    const rows: (readonly Cell[])[] = [];
    return followedBy(await withRows(start, context, (cells) => rows.push(cells)), () => {
      for (const cells of rows.sort((a, b) => compareText(a[0]!, b[0]!))) context.out.row(cells);
    });
  };
  return report(asLines(sorted), asArrays(sorted));
}

function dataLines({ out }: AnyContext): Handler {
  return {
    rows(batch) {
      for (const row of batch) out.text(line(row.texts()));
    },
  };
}

export function rowLines({ start }: Command): Partial<Command> {
  return report(dataLines, start);
}

/** The input's header is one of the arrays that `dump` gives, so it is a line too. */
export function dumpLines({ start }: Command): Partial<Command> {
  return report((context) => {
    if (context.input.hasHeader && !context.options.hash) context.out.text(line(context.header.names));
    return dataLines(context);
  }, start);
}

export function hashLines({ start }: Command): Partial<Command> {
  return report(async (context) => {
    const pieces: Uint8Array[] = [];
    const handler = await start(redirected(context, { text: (content) => void pieces.push(Buffer.from(content)) }));
    return followedBy(handler, () => {
      // Names and cells alternate. Parsing the whole object would move names such as 2024 to the front.
      const strings =
        Buffer.concat(pieces)
          .toString()
          .match(/"[^"\\]*(?:\\.[^"\\]*)*"/g) ?? [];
      const texts = strings.map((string) => JSON.parse(string) as string);
      for (let at = 0; at < texts.length; at += 2) context.out.text(line(texts.slice(at, at + 2)));
    });
  }, start);
}
