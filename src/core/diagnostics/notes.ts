import { placePrefix, type Place } from "./errors.js";

interface Note {
  readonly command: string | undefined;
  readonly text: string;
  count: number;
}

/** What the steps of a run share. */
class Log {
  count = 0;
  deciders = 0;
  isMuted = false;
  readonly byKind = new Map<string, Note>();
  readonly conclusions: string[] = [];
}

/** Notes and warnings of a run. Each kind is reported once, at its first place, with a count. */
export class Notes {
  constructor(
    private readonly command?: string,
    private readonly log = new Log(),
  ) {}

  /** How many were given, repeats included. */
  get count(): number {
    return this.log.count;
  }

  /** The same notes, as one step of a chain adds to them. */
  of(command: string): Notes {
    return new Notes(command, this.log);
  }

  /** Something that was decided for the user. The message is its kind, unless one is given. */
  note(message: string, place: Place = {}, kind: string = message): void {
    this.add("note", message, place, kind);
  }

  /** Something that may make the result wrong. */
  warn(message: string, place: Place = {}, kind: string = message): void {
    this.add("warning", message, place, kind);
  }

  /** @internal Drops the notes that `work` gives, as when it reads a cell for the second time. */
  muted(work: () => void): void {
    this.log.isMuted = true;
    try {
      work();
    } finally {
      this.log.isMuted = false;
    }
  }

  /**
   * For code that reads later cells by what earlier ones showed, such as a decimal mark. It tells each conclusion to
   * the function that this returns. Nothing is reported, but threads use each other's work only while they agree.
   */
  decider(): (conclusion: string) => void {
    const number = this.log.deciders++;
    return (conclusion) => void this.log.conclusions.push(`${number} ${conclusion}`);
  }

  get conclusionCount(): number {
    return this.log.conclusions.length;
  }

  get concluded(): string {
    return this.log.conclusions.toSorted().join("\n");
  }

  /** Each line with the command that gave it, if one did. */
  entries(): [command: string | undefined, line: string][] {
    return [...this.log.byKind.values()].map(({ command, text, count }) => [
      command,
      count > 1 ? `${text} (${count} times)` : text,
    ]);
  }

  lines(): string[] {
    return this.entries().map(([, line]) => line);
  }

  private add(level: string, message: string, place: Place, kind: string): void {
    if (this.log.isMuted) return;
    this.log.count++;
    const { command } = this;
    const key = `${command}\0${place.file}\0${kind}`;
    const known = this.log.byKind.get(key);
    if (known) known.count++;
    else this.log.byKind.set(key, { command, text: `${placePrefix(place)}${level}: ${message}`, count: 1 });
  }
}
