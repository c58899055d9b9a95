// The sent log, a stored format: see "The sent log" in docs/email.md. Logs of version 1 must always open.
import { CsvuError } from "../../core/diagnostics/index.js";
import type { LogFile } from "../../core/table/index.js";
import type { Delivery, Refusal } from "./smtp-client.js";

const VERSION = 1;
const FORMAT = "csvu-sent-log";
const FIRST_LINE = `${JSON.stringify({ format: FORMAT, version: VERSION })}\n`;

/** The addresses are in lower case and sorted. `recipients` are those of To, Cc and Bcc together. */
export interface Addressed {
  readonly id: string;
  readonly to: readonly string[];
  readonly recipients: readonly string[];
  /** A digest of the constants, tables and files in the message. A line of the log may lack it. */
  readonly extras?: string | undefined;
}

type Entry =
  | { readonly state: "queued"; readonly ids: readonly string[] }
  | ({ readonly state: "sending" } & Addressed)
  | { readonly state: "sent" | "unsent"; readonly id: string; readonly refused: readonly Refusal[] };

/** What earlier runs did with one message. */
export interface History extends Addressed {
  /** The recipients for whom no server has taken it. */
  waiting: readonly string[];
  /** It left, and the server's answer is not known. */
  isUnknown: boolean;
}

function parsed(line: string): Record<string, unknown> | undefined {
  try {
    return (JSON.parse(line.trim()) as Record<string, unknown> | null) ?? undefined;
  } catch {
    return undefined;
  }
}

function isEntry(value: Record<string, unknown> | undefined): value is Entry & Record<string, unknown> {
  const isText = (item: unknown): boolean => typeof item === "string";
  const areTexts = (list: unknown): boolean => Array.isArray(list) && list.every(isText);
  const { state, id, ids, to, recipients, refused } = value ?? {};
  if (state === "queued") return areTexts(ids);
  if (state === "sending") return isText(id) && areTexts(to) && areTexts(recipients);
  const addresses = Array.isArray(refused) && refused.map((item: Partial<Refusal> | null) => item?.address);
  return (state === "sent" || state === "unsent") && isText(id) && areTexts(addresses);
}

export class SentLog {
  /** By message, as the log was when it was opened. */
  readonly histories = new Map<string, History>();
  /** For a message that shared its recipients with others of its run: all of those messages. */
  readonly queuedWith = new Map<string, ReadonlySet<string>>();
  /** What the file lacks before another entry can follow. */
  private opening = "";

  constructor(
    private readonly file: LogFile,
    readonly name: string,
  ) {
    const lines = file.content.toString().split("\n");
    const last = lines.at(-1)!;
    if (lines.length === 1 && FIRST_LINE.startsWith(last)) {
      file.keep(0);
      this.opening = FIRST_LINE;
      return;
    }
    this.checkVersion(lines[0]!);
    if (parsed(last)) {
      this.opening = "\n";
    } else {
      // A crash tore this line. Nothing was done on the strength of it, as that waits for the sync.
      lines.pop();
      file.keep(file.content.lastIndexOf("\n") + 1);
    }
    for (const [index, line] of lines.entries()) if (index > 0 && line.trim() !== "") this.replay(line, index + 1);
  }

  queued(groups: readonly (readonly string[])[]): void {
    if (groups.length > 0) this.write(groups.map((ids) => ({ state: "queued", ids })));
  }

  sending({ id, to, recipients, extras }: Addressed): void {
    this.write([{ state: "sending", id, to, recipients, extras }]);
  }

  /** An unknown fate gets no line, just as after a crash. */
  answered({ id }: Addressed, delivery: Delivery): void {
    if (delivery.state !== "unknown") this.write([{ state: delivery.state, id, refused: delivery.refused }]);
  }

  private write(entries: readonly Entry[]): void {
    const time = new Date().toISOString();
    this.file.append(this.opening + entries.map((entry) => `${JSON.stringify({ time, ...entry })}\n`).join(""));
    this.opening = "";
  }

  private checkVersion(line: string): void {
    const { format, version } = parsed(line) ?? {};
    if (format !== FORMAT || typeof version !== "number")
      throw this.error(
        "this is not a sent log",
        1,
        "give --sent-log this mailing's log, or a new file for a new mailing",
      );
    if (version !== VERSION)
      throw this.error(`this sent log has version ${version}, and csvu knows ${VERSION}`, 1, "use a newer csvu");
  }

  private replay(line: string, number: number): void {
    const entry = parsed(line);
    if (!isEntry(entry))
      throw this.error("this line of the sent log is damaged", number, "repair it, or restore the log from a copy");
    if (entry.state === "queued") {
      const group = new Set(entry.ids);
      for (const id of group) this.queuedWith.set(id, group);
      return;
    }
    const history = this.histories.get(entry.id);
    if (entry.state === "sending") {
      const { id, to, recipients, extras } = entry;
      this.histories.set(id, { id, to, recipients, extras, waiting: history?.waiting ?? recipients, isUnknown: true });
    } else if (history) {
      history.isUnknown = false;
      if (entry.state === "sent") history.waiting = entry.refused.map(({ address }) => address.toLowerCase());
    } else if (entry.state === "sent") {
      throw this.error('no "sending" line comes before this one', number, "put it back, or delete this line too");
    }
  }

  private error(message: string, line: number, hint: string): CsvuError {
    return new CsvuError(message, { code: "parse", file: this.name, line, hint });
  }
}
