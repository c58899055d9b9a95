import { CsvuError, didYouMean, errorAt, quoted, usageError, type Place } from "../../core/diagnostics/index.js";
import { Header } from "../../core/table/index.js";
import { readConstants, readDataTables } from "./constants.js";
import type { Limits } from "./limits.js";
import type { TemplateContext } from "./options.js";
import { BUILT_IN_NAMES, type Binding, type BuiltInName, type Names } from "./template.js";

/** Resolves the names in a template: fields first, then names from options, then built-in names. */
export class RunNames implements Names {
  /** The built-in names that some template has asked for. */
  readonly wanted = new Set<BuiltInName>();
  readonly rawFields = new Set<number>();
  private readonly givenNames: Header;

  private constructor(
    private readonly header: Header,
    private readonly given: Map<string, Binding>,
    private readonly listing: boolean,
  ) {
    this.givenNames = new Header([...given.keys()]);
  }

  static async read(context: TemplateContext, listing: boolean, limits: Limits): Promise<RunNames> {
    const { header, options } = context;
    const given = new Map<string, Binding>();
    const give = (name: string, binding: Binding, kind: string): void => {
      const conflict = header.findByName(name) >= 0 ? "a field" : given.has(name) ? "another value" : undefined;
      if (conflict) throw usageError(`the ${kind} ${quoted(name)} has the name of ${conflict}`, "give it another name");
      given.set(name, binding);
    };
    for (const [name, value] of await readConstants(context))
      give(name, { kind: "constant", value, raw: false }, "constant");
    for (const [name, table] of await readDataTables(context, limits))
      give(name, { kind: "data", table }, "--data table");
    const names = new RunNames(header, given, listing);
    if (!listing) for (const name of options.raw) names.markRaw(name);
    return names;
  }

  find(name: string): Binding | undefined {
    const byName = this.header.findByName(name);
    if (byName >= 0) return this.field(this.header.use(byName));
    const given = this.given.get(this.givenName(name));
    if (given) return given;
    const builtIn = BUILT_IN_NAMES.find((known) => known === name.trim());
    if (builtIn) {
      this.wanted.add(builtIn);
      return { kind: "built-in", name: builtIn };
    }
    const byNumber = this.listing ? 0 : this.header.find(name);
    return byNumber >= 0 ? this.field(this.header.use(byNumber)) : undefined;
  }

  bind(name: string, place: Place): Binding {
    try {
      const binding = this.find(name);
      if (binding) return binding;
      const hint = didYouMean(name, [...this.header.names, ...this.given.keys(), ...BUILT_IN_NAMES], quoted);
      throw hint ? errorAt(place, `no field ${quoted(name)}`, { code: "field", hint }) : this.header.unknown(name);
    } catch (error) {
      throw error instanceof CsvuError ? Object.assign(error, { file: place.file, line: place.line }) : error;
    }
  }

  private field(index: number): Binding {
    return { kind: "field", index, raw: this.rawFields.has(index) };
  }

  private givenName(name: string): string {
    return this.givenNames.names[this.givenNames.findByName(name)] ?? name;
  }

  private markRaw(name: string): void {
    const binding = this.find(name);
    if (binding?.kind === "constant") this.given.set(this.givenName(name), { ...binding, raw: true });
    else this.rawFields.add(this.header.indexOf(name));
  }
}

/** The same names with no exemption from escaping. */
export function withoutRaw(names: Names): Names {
  const escaped = (binding: Binding): Binding => ("raw" in binding ? { ...binding, raw: false } : binding);
  return {
    find(name) {
      const binding = names.find(name);
      return binding && escaped(binding);
    },
    bind: (name, place) => escaped(names.bind(name, place)),
  };
}
