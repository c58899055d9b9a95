// What --dry-run prints in the place of a commit.
import { visibleLines } from "../../support/terminal/visible.js";
import type { Host } from "../host.js";
import type { ByteSink } from "../output/byte-sink.js";
import type { Text } from "./line-window.js";
import { unifiedDiff } from "./unified-diff.js";

const COLORS: Readonly<Record<string, number>> = { "-": 31, "+": 32, "@": 36 };
const BOLD = 1;
const NO_FILE = { name: "/dev/null", text: { size: 0, slice: () => Buffer.alloc(0) } };

export interface Version {
  readonly name: string;
  readonly text: Text;
}

/** Quotes a name as `patch` and git read it. */
function patchName(name: string): string {
  const escape = (char: string): string =>
    /["\\]/.test(char)
      ? `\\${char}`
      : [...Buffer.from(char)].map((b) => `\\${b.toString(8).padStart(3, "0")}`).join("");
  return /[ "\\\p{Cc}]/u.test(name) ? `"${name.replace(/["\\\p{Cc}]/gu, escape)}"` : name;
}

export class Preview {
  private sink: ByteSink | undefined;
  private hasRenamed = false;

  constructor(private readonly host: Host) {}

  /** Prints one line, such as a path. */
  line(text: string): Promise<void> {
    return this.write(Buffer.from(this.shown(`${text}\n`)));
  }

  /** Prints a unified diff, or nothing if the texts are equal. A file that is made or removed lacks one version. */
  async diff(old: Version = NO_FILE, next: Version = NO_FILE): Promise<void> {
    const style = (line: string): string =>
      Buffer.from(this.shown(Buffer.from(line, "latin1").toString(), COLORS[line[0]!])).toString("latin1");
    const heading = [`--- ${patchName(old.name)}\n`, `+++ ${patchName(next.name)}\n`];
    // Without a line of its own, this diff would be read as part of the rename above it.
    if (this.hasRenamed) {
      const name = patchName((old === NO_FILE ? next : old).name);
      heading.unshift(`diff --git ${name} ${name}\n`);
    }
    for await (const piece of unifiedDiff(old.text, next.text, this.host.terminal ? style : (line) => line)) {
      for (const line of heading.splice(0)) await this.write(Buffer.from(this.shown(line, BOLD)));
      await this.write(piece);
    }
  }

  /** A unified diff has no form for a new name, so this is git's, which `patch` knows. */
  async rename(name: string, newName: string): Promise<void> {
    const [from, to] = [patchName(name), patchName(newName)];
    this.hasRenamed = true;
    await this.line(`diff --git ${from} ${to}\nrename from ${from}\nrename to ${to}`);
  }

  async end(): Promise<void> {
    await this.sink?.commit();
  }

  private write(data: Uint8Array): Promise<void> {
    return (this.sink ??= this.host.stdout()).write(data);
  }

  private shown(line: string, color?: number): string {
    const { terminal } = this.host;
    if (!terminal) return line;
    const text = visibleLines(line, false);
    if (!terminal.color || color === undefined) return text;
    return `\x1b[${color}m${text.slice(0, text.endsWith("\r\n") ? -2 : -1)}\x1b[0m\n`;
  }
}
