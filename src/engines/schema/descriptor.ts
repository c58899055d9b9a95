// Reads the JSON of a schema, and refuses what has the wrong shape or would go unchecked.
import { didYouMean, CsvuError, messageOf, quoted } from "../../core/diagnostics/index.js";

/** A JSON number with the digits that were written, which a double might lose. */
export class JsonNumber {
  constructor(readonly text: string) {}

  toJSON(): number {
    return Number(this.text);
  }
}

/** These members only describe, so there is nothing to check. */
const ANNOTATIONS = ["title", "description", "example", "rdfType", "$schema", "$comment"];
const NUMBER_KEY = "\0number";

function parseKeepingDigits(json: string): unknown {
  const marked = json.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g, (token) =>
    token.startsWith('"') ? token : JSON.stringify({ [NUMBER_KEY]: token }),
  );
  return JSON.parse(marked, (_, value: Record<string, string> | null) =>
    value?.[NUMBER_KEY] ? new JsonNumber(value[NUMBER_KEY]) : value,
  );
}

/** One object of a schema. `label` says which, in messages. */
export class Descriptor {
  private readonly members: Readonly<Record<string, unknown>>;
  private readonly asked = new Set(ANNOTATIONS);

  constructor(
    value: unknown,
    public label: string,
    readonly file: string | undefined,
  ) {
    if (value?.constructor !== Object) throw this.error("is not an object", "write it as {...}");
    this.members = value as Record<string, unknown>;
  }

  static parse(json: string, file: string): Descriptor {
    let value: unknown;
    try {
      JSON.parse(json); // So that a message quotes the user's own text.
      value = parseKeepingDigits(json);
    } catch (error) {
      const hint = "csvu schema writes one to start from";
      throw new CsvuError(`the schema is not JSON (${messageOf(error).replace(/\s+/g, " ")})`, {
        code: "parse",
        file,
        hint,
      });
    }
    return new Descriptor(value, "the schema", file);
  }

  error(fault: string, hint: string): CsvuError {
    return new CsvuError(`${this.label} ${fault}`, { code: "parse", file: this.file, hint });
  }

  wrong(key: string, wanted: string): CsvuError {
    const value = this.members[key];
    const fault =
      value === undefined ? `has no "${key}"` : `cannot have ${JSON.stringify(value).slice(0, 60)} as "${key}"`;
    return this.error(fault, `give ${wanted}`);
  }

  get(key: string): unknown {
    this.asked.add(key);
    return this.members[key] ?? undefined;
  }

  text(key: string): string | undefined {
    const value = this.get(key);
    if (value === undefined || typeof value === "string") return value;
    throw this.wrong(key, "a string");
  }

  flag(key: string): boolean | undefined {
    const value = this.get(key);
    if (value === undefined || typeof value === "boolean") return value;
    throw this.wrong(key, "true or false");
  }

  count(key: string): number | undefined {
    const value = this.get(key);
    if (value === undefined) return undefined;
    if (value instanceof JsonNumber && /^\d+$/.test(value.text)) return Number(value.text);
    throw this.wrong(key, "a whole number");
  }

  list(key: string): unknown[] | undefined {
    const value = this.get(key);
    if (value === undefined || Array.isArray(value)) return value;
    throw this.wrong(key, "a list");
  }

  /** A lone string is a list of one. */
  texts(key: string): string[] | undefined {
    const value = this.get(key);
    if (value === undefined) return undefined;
    const texts: unknown[] = [value].flat();
    if (texts.every((text) => typeof text === "string")) return texts;
    throw this.wrong(key, "a list of strings");
  }

  child(value: unknown, label: string): Descriptor {
    return new Descriptor(value, label, this.file);
  }

  /** Throws if there is a member that nobody has asked for. */
  finish(): void {
    const unknown = Object.keys(this.members).find((key) => !this.asked.has(key));
    if (unknown === undefined) return;
    const known = [...this.asked].slice(ANNOTATIONS.length);
    const hint = didYouMean(unknown, known, quoted) ?? `remove it, or use ${known.join(", ")}`;
    throw this.error(`has ${quoted(unknown)}, which cannot be checked there`, hint);
  }
}
