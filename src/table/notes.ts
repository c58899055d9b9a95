import { placePrefix, type Place } from "./errors.js";

interface Note {
  readonly text: string;
  count: number;
}

/** Notes and warnings of a run. Each kind is reported once, at its first place, with a count. */
export class Notes {
  /** How many were given, repeats included. */
  count = 0;
  private readonly byKind = new Map<string, Note>();
  private readonly conclusions: string[] = [];
  private deciders = 0;

  /** Something that was decided for the user. The message is its kind, unless one is given. */
  note(message: string, place: Place = {}, kind: string = message): void {
    this.add("note", message, place, kind);
  }

  /** Something that may make the result wrong. */
  warn(message: string, place: Place = {}, kind: string = message): void {
    this.add("warning", message, place, kind);
  }

  /**
   * For code that reads later cells by what earlier ones showed, such as a decimal mark. It tells each conclusion to
   * the function that this returns. Nothing is reported, but threads use each other's work only while they agree.
   */
  decider(): (conclusion: string) => void {
    const number = this.deciders++;
    return (conclusion) => void this.conclusions.push(`${number} ${conclusion}`);
  }

  get concluded(): string {
    return this.conclusions.toSorted().join("\n");
  }

  lines(): string[] {
    return [...this.byKind.values()].map(({ text, count }) => (count > 1 ? `${text} (${count} times)` : text));
  }

  private add(level: string, message: string, place: Place, kind: string): void {
    this.count++;
    const key = `${place.file}\0${kind}`;
    const known = this.byKind.get(key);
    if (known) known.count++;
    else this.byKind.set(key, { text: `${placePrefix(place)}${level}: ${message}`, count: 1 });
  }
}
