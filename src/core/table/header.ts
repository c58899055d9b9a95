import { CsvuError, quoted, didYouMean } from "../diagnostics/index.js";
import { lackError } from "./lack.js";
import { asField, type Field, type Reading } from "./reading.js";

const NO_VALUES: Reading = { type: undefined, kind: undefined, isUniform: true, isCodes: false, isDeclared: false };

/** The same for names that differ only in case, surrounding or no-break spaces, or Unicode form. */
export function looseName(name: string): string {
  return name.normalize("NFC").replace(/\s/g, " ").trim().toLowerCase();
}

function indexesByKey(keys: readonly string[]): Map<string, number[]> {
  const indexes = new Map<string, number[]>();
  keys.forEach((key, index) => {
    const known = indexes.get(key);
    if (known) known.push(index);
    else indexes.set(key, [index]);
  });
  return indexes;
}

/** A table's field names, and the one rule for naming a field. */
export class Header {
  readonly names: readonly string[];
  /** Pass these to `out.header` for columns whose cells go on unchanged, so that they keep their readings. */
  readonly fields: readonly Field[];
  private exact: Map<string, number[]> | undefined;
  private loose: Map<string, number[]> | undefined;

  constructor(
    fields: readonly (string | Field)[],
    readonly file?: string,
    /** The line of the header record, if the input has one. */
    readonly line?: number,
    /** The number of lines to skip so that a later line with this name is the header, if there is such a line. */
    readonly skipLinesFor?: (name: string) => number | undefined,
  ) {
    this.fields = fields.map(asField);
    this.names = this.fields.map(({ name }) => name);
  }

  /** What a column's cells mean. In the header of a `Table`, this is the sampled reading. */
  reading(index: number): Reading {
    // Spreading both is over ten times slower in Node 20.
    return Object.assign({}, NO_VALUES, this.fields[index]!.reading?.());
  }

  get width(): number {
    return this.names.length;
  }

  /** The indexes of the fields with exactly this name. */
  exactly(name: string): readonly number[] {
    return (this.exact ??= indexesByKey(this.names)).get(name) ?? [];
  }

  private called(name: string): readonly number[] {
    const matches = this.exactly(name);
    if (matches.length > 0) return matches;
    return (this.loose ??= indexesByKey(this.names.map(looseName))).get(looseName(name)) ?? [];
  }

  /** Whether any field has this name, exactly or loosely. */
  has(name: string): boolean {
    return this.called(name).length > 0;
  }

  /** The index of the field with this name, exactly or else loosely; -1 if there is none. */
  findByName(name: string): number {
    const matches = this.called(name);
    if (matches.length > 1) {
      throw new CsvuError(`${matches.length} fields are called ${quoted(name)}`, {
        code: "field",
        file: this.file,
        hint: `name one by its number: ${matches.map((index) => index + 1).join(" or ")}`,
      });
    }
    return matches[0] ?? -1;
  }

  /** Like `indexOf`, but gives -1 for an unknown field. */
  find(name: string): number {
    const index = this.findByName(name);
    if (index >= 0) return index;
    return /^[1-9]\d*$/.test(name) && Number(name) <= this.width ? Number(name) - 1 : -1;
  }

  /** The index, from 0, of the field with this name or number (from 1). Throws if there is none. */
  indexOf(name: string): number {
    const index = this.find(name);
    if (index < 0) throw this.unknown(name);
    return this.use(index);
  }

  /** For a field that the user asks for: gives its index back, or throws if one of several inputs lacks it. */
  use(index: number): number {
    const error = lackError(this.fields[index]);
    if (error) throw error;
    return index;
  }

  unknown(name: string): CsvuError {
    const shown = this.names.slice(0, 12).map(quoted).join(", ") + (this.width > 12 ? ", ..." : "");
    const listing = this.width > 0 ? `the fields are ${shown}` : "the input is empty";
    const isList = name.includes(",") && name.split(",").every((part) => this.exactly(part.trim()).length > 0);
    const skipped = this.skipLinesFor?.(name);
    const later = skipped ? `; if line ${skipped + 1}, which has it, is the header, give --skip-lines ${skipped}` : "";
    const similar = later ? undefined : (this.negationHint(name) ?? didYouMean(name, this.names, quoted));
    return new CsvuError(`no field ${quoted(name)}`, {
      code: "field",
      file: this.file,
      hint: isList ? "give one field here, not a list" : (this.unsplitHint(name) ?? similar ?? listing + later),
    });
  }

  /** In qsv, "!city" is every field but that one, so the nearest name would be the opposite of what is meant. */
  private negationHint(name: string): string | undefined {
    if (!name.startsWith("!") || !this.names.includes(name.slice(1))) return undefined;
    return `a ! does not negate a name; to leave a field out: csvu select -F ${quoted(name.slice(1))}`;
  }

  /** For a table whose only name is a whole header line that holds this name. */
  private unsplitHint(name: string): string | undefined {
    if (this.width !== 1 || !this.names[0]!.split(/"?[,;\t]"?|"/).includes(name)) return undefined;
    const remedy =
      "if each line is quoted as a whole, pipe them through csvu csv --output-tsv first, or else check --sep-char";
    return `the only field is ${quoted(this.names[0]!)}; ${remedy}`;
  }

  /** For each field, the index of the same one in `other`, or -1. The nth of a repeated name pairs with the nth. */
  indexesIn(other: Header): number[] {
    const met = new Map<string, number>();
    return this.names.map((name) => {
      const theirs = other.exactly(name);
      const nth = met.get(name) ?? 0;
      met.set(name, nth + 1);
      if (theirs.length > 0 || nth > 0) return theirs[nth] ?? -1;
      const loose = other.findByName(name);
      return loose >= 0 && this.exactly(other.names[loose]!).length === 0 ? loose : -1;
    });
  }

  /** 0, 1, … for every field. */
  indexes(): number[] {
    return this.names.map((_, index) => index);
  }

  fieldsAt(indexes: readonly number[]): Field[] {
    return indexes.map((index) => this.fields[index]!);
  }

  namesAt(indexes: readonly number[]): string[] {
    return indexes.map((index) => this.names[index]!);
  }
}

/** `field1`, `field2`, …: the names of a table that has no header. */
export function numberedNames(width: number): string[] {
  return Array.from({ length: width }, (_, index) => `field${index + 1}`);
}

/** Keeps the first of each name and gives the others `_2`, `_3`, … Names are the same if `fold` makes them so. */
export function uniqueNames(names: readonly string[], fold = (name: string): string => name): string[] {
  const taken = new Set(names.map(fold));
  const lastSuffix = new Map<string, number>();
  return names.map((name) => {
    const key = fold(name);
    let suffix = lastSuffix.get(key);
    if (suffix === undefined) {
      lastSuffix.set(key, 1);
      return name;
    }
    while (taken.has(`${key}_${++suffix}`));
    lastSuffix.set(key, suffix);
    taken.add(`${key}_${suffix}`);
    return `${name}_${suffix}`;
  });
}

/** A name as SQLite and DuckDB compare it: without case, but only in ASCII. */
export function foldAscii(name: string): string {
  return name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

/** Names for new fields beside those that are `taken`: the wanted ones, with `_2`, `_3`, … where needed. */
export function freeNames(wanted: readonly string[], taken: readonly string[]): string[] {
  const distinct = [...new Set(taken)];
  return uniqueNames([...distinct, ...wanted]).slice(distinct.length);
}
