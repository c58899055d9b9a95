// Reads the JSON of a schema, and refuses what has the wrong shape.
import { CsvuError, messageOf, quoted, type Notes } from "../../core/diagnostics/index.js";
import { JsonNumber, isObject, parseKeepingDigits } from "./json.js";
import { adviceOn } from "./property-names.js";

/** One object of a schema. `label` says which, in messages. */
export class Descriptor {
  private readonly members: Readonly<Record<string, unknown>>;
  private readonly asked = new Set<string>();

  constructor(
    value: unknown,
    public label: string,
    readonly file: string | undefined,
    private readonly notes?: Pick<Notes, "warn">,
  ) {
    if (!isObject(value)) throw this.error("is not an object", "write it as {...}");
    this.members = value;
  }

  static parse(json: string, file: string, notes: Pick<Notes, "warn">): Descriptor {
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
    return new Descriptor(value, "the schema", file, notes);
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

  /** What the member's text stands for. The first choice is the default. */
  choice<Value>(key: string, choices: ReadonlyMap<string, Value>): Value {
    const names = [...choices.keys()];
    const [name = names[0]!, ...more] = this.texts(key) ?? [];
    if (more.length > 0 || !choices.has(name)) throw this.wrong(key, `one of ${names.join(", ")}`);
    return choices.get(name)!;
  }

  /** A list whose entries are values, or objects with a `value` and a `label`. A lone string is a list of one. */
  labelled(key: string): unknown[] | undefined {
    const given = this.get(key);
    return (typeof given === "string" ? [given] : this.list(key))?.map((entry) => {
      if (!isObject(entry)) return entry;
      const labelled = this.child(entry, `an entry in "${key}" of ${this.label}`);
      const value = labelled.get("value");
      if (value === undefined) throw labelled.wrong("value", "the value that the label is for");
      labelled.finish();
      return value;
    });
  }

  child(value: unknown, label: string): Descriptor {
    return new Descriptor(value, label, this.file, this.notes);
  }

  /** Members that nobody has asked for are ignored. This warns of those that look like slips. */
  finish(): void {
    for (const key of Object.keys(this.members)) {
      const advice = this.asked.has(key) || this.members[key] === null ? undefined : adviceOn(key, [...this.asked]);
      if (advice)
        this.notes?.warn(`${this.label} has ${quoted(key)}, which is ignored; ${advice}`, { file: this.file });
    }
  }
}
