import { placePrefix, type Place } from "./errors.js";

interface Note {
  readonly text: string;
  count: number;
}

/** Notes and warnings of a run. Each kind is reported once, at its first place, with a count. */
export class Notes {
  private readonly byKind = new Map<string, Note>();

  /** Something that was decided for the user. The message is its kind, unless one is given. */
  note(message: string, place: Place = {}, kind: string = message): void {
    this.add("note", message, place, kind);
  }

  /** Something that may make the result wrong. */
  warn(message: string, place: Place = {}, kind: string = message): void {
    this.add("warning", message, place, kind);
  }

  lines(): string[] {
    return [...this.byKind.values()].map(({ text, count }) => (count > 1 ? `${text} (${count} times)` : text));
  }

  private add(level: string, message: string, place: Place, kind: string): void {
    const key = `${place.file}\0${kind}`;
    const known = this.byKind.get(key);
    if (known) known.count++;
    else this.byKind.set(key, { text: `${placePrefix(place)}${level}: ${message}`, count: 1 });
  }
}
