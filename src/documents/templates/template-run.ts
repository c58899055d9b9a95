// Sets up a run of a template: its source, names, escaping and syntax.
import type { Handler, Row } from "../../core/table/index.js";
import { withFinalReadings } from "../../core/values/held-table.js";
import { escapeTypeOf, escaperFor, type EscapeType } from "../../support/escape/index.js";
import { CONTEXTUAL_ESCAPERS } from "../../support/escape/contextual-escapers.js";
import { escapeInHtml } from "../../support/escape/html.js";
import { sqlEscaper } from "../../support/escape/sql.js";
import { withoutCompression } from "../../support/naming/extensions.js";
import { eachDocument, type Visit } from "./documents.js";
import { EscapeTable } from "./escape-table.js";
import { withoutEmptyLines } from "./empty-lines.js";
import { Limits } from "./limits.js";
import { markLinks, withLinks } from "./links.js";
import { compileMarked, newMark } from "./structure-marks.js";
import { delimitersOf, placeholderPattern, splitDelimiters } from "./delimiters.js";
import { RunNames } from "./names.js";
import { pairsOf, type TemplateContext } from "./options.js";
import { withContextualEscape } from "./contextual-escape.js";
import { compileSections, splitRepeats } from "./repeat.js";
import { readTemplate, readTemplateFile, textOf, type TemplateSource } from "./source.js";
import { guessSyntax, liquidFileSyntax, loadEngine, type SyntaxChoice } from "./syntax.js";
import type { ChooseSyntax, Compile, Escape, Overrides, Template, TemplateSettings } from "./template.js";

/** The destination's extension, if it implies an escape type and the template's own extension does not. */
function destinationExtension({ options, out }: TemplateContext, { extension }: TemplateSource): string | undefined {
  if (options.escape !== undefined || escapeTypeOf(extension) !== "none" || /^\.(docx|odt)$/i.test(extension)) return;
  // With a file for each document, `-o` gets only the list of their paths.
  const listsPaths = options.outputDir !== undefined && options.preview === undefined;
  const path = options.outputPattern ?? options.combine ?? (listsPaths ? undefined : out.path);
  const ending = /(\.\w+)$/.exec(withoutCompression(path ?? ""))?.[1];
  return ending !== undefined && escapeTypeOf(ending) !== "none" ? ending : undefined;
}

/** One run of a template over the input. Compile all its pieces first, then call `eachDocument`. */
export class TemplateRun {
  /** The extension of each document. */
  readonly extension: string;
  readonly escapeType: EscapeType;
  readonly settings: TemplateSettings;
  rowsPerDocument = 1;
  private repeats = false;
  private heldRows: Iterable<Row> | undefined;

  private constructor(
    private readonly context: TemplateContext,
    readonly source: TemplateSource,
    private readonly names: RunNames,
    listing: boolean,
    limits: Limits,
    private readonly escapeTable?: EscapeTable,
    /** The run that reads the rows, if this template is only filled beside that one's. */
    main?: TemplateRun,
  ) {
    const { options, header, input } = context;
    this.extension = (main ? undefined : destinationExtension(context, source)) ?? source.extension;
    this.escapeType = options.escape ?? escapeTypeOf(this.extension);
    this.settings = {
      name: source.name,
      folder: source.folder,
      firstLine: 1,
      filename: source.stem,
      header,
      input: withFinalReadings(input, () => (main ?? this).heldRows),
      names,
      listing,
      delimiters: [],
      locale: options.locale,
      rawFields: names.rawFields,
      escape: escaperFor(this.escapeType),
      dropsEmptyLines: options.dropEmptyLines,
      limits,
    };
  }

  /** Reads the template, the constants and the other tables. */
  static async open(context: TemplateContext, { listing = false } = {}): Promise<TemplateRun> {
    const limits = new Limits(context.workspace.budget);
    const source = await readTemplate(context);
    const names = await RunNames.read(context, listing, limits);
    return new TemplateRun(context, source, names, listing, limits, await EscapeTable.read(context));
  }

  /** Another template for the same documents. It is escaped for its own extension, and does not change the grouping. */
  async beside(path: string): Promise<TemplateRun> {
    const context = { ...this.context, options: { ...this.context.options, escape: undefined } };
    const { listing, limits } = this.settings;
    return new TemplateRun(
      context,
      await readTemplateFile(context, path),
      this.names,
      listing,
      limits,
      undefined,
      this,
    );
  }

  get isEmail(): boolean {
    return this.extension.toLowerCase() === ".eml";
  }

  readonly chooseSyntax: ChooseSyntax = async (text, hasMergeFields) => {
    const { options, notes } = this.context;
    const choice: SyntaxChoice = options.syntax ? { name: options.syntax } : this.defaultSyntax(text);
    const { name, delimiters = delimitersOf(name, options.delimiters) } = choice;
    const tokens = new Map(pairsOf(options, "token"));
    for (const meaning of tokens.values()) this.names.bind(meaning, { file: "--token" });
    const placeholders = placeholderPattern(name, delimiters, tokens);
    if (options.syntax === undefined && !hasMergeFields && text.search(placeholders) < 0)
      notes.warn("the template has no placeholder; if it does, name their form with --syntax", {
        file: this.source.name,
      });
    if (name === "dollar" && this.context.input.hasHeader && !this.settings.listing && /\$\d/.test(text))
      notes.note("the first line is the header, so it fills no $0 or $1; if it is data, give --no-header");

    const engine = await loadEngine(name, tokens);
    const compile: Compile = (source, overrides) => {
      const settings = { ...this.settings, delimiters, ...overrides };
      const sections = splitRepeats(source, settings.name, settings.firstLine);
      this.repeats ||= sections.length > 1;
      const isHtml = overrides?.isHtml ?? (!overrides?.escape && this.escapeType === "html");
      const compileAll = (escape: Escape, marking?: Overrides): Template =>
        compileSections(sections, settings.limits, ({ source, firstLine }) =>
          engine(source, { ...settings, ...marking, escape, isHtml, firstLine, whole: sections }),
        );
      const compileWith = (escape: Escape): Template =>
        settings.dropsEmptyLines && !settings.markBlank
          ? withoutEmptyLines(this.escapeType, (markBlank) => compileAll(escape, { markBlank }))
          : compileAll(escape);
      return settings.limits.guard(this.escaped(compileWith, overrides));
    };
    return { name, delimiters, placeholders, compile };
  };

  /** The whole template, as plain text. */
  async compileText(): Promise<Template> {
    const text = textOf(this.source);
    const syntax = await this.chooseSyntax(text);
    const linkMark = newMark();
    const marked = this.escapeType === "html" ? markLinks(text, syntax, linkMark) : text;
    if (marked === text) return syntax.compile(text);
    return compileMarked(syntax, marked, { contextual: (slots) => escapeInHtml(withLinks(slots, linkMark)) });
  }

  eachDocument(visit: Visit): Handler {
    const { wanted } = this.names;
    const wholeTable = wanted.has("_count") || wanted.has("_table");
    const onHeld = (rows: Iterable<Row>): void => void (this.heldRows = rows);
    return eachDocument(
      this.context,
      { wholeTable, repeats: this.repeats, rowsPerDocument: this.rowsPerDocument, onHeld },
      (scope) => {
        this.settings.limits.startDocument();
        return visit(scope);
      },
    );
  }

  private escaped(compile: (escape: Escape) => Template, { escape, contextual, isFileName }: Overrides = {}): Template {
    const table = this.escapeTable;
    // The table is for a document's text, not for a header or a path. In an office document it can give only text.
    if (escape) {
      const isText = table && !isFileName && /^\.(docx|odt)$/i.test(this.extension);
      return compile(isText ? (value) => escape(table.replace(value)) : escape);
    }
    const { sqlDialect } = this.context.options;
    const escaper =
      contextual ?? (this.escapeType === "sql" ? sqlEscaper(sqlDialect) : CONTEXTUAL_ESCAPERS[this.escapeType]);
    if (!escaper) return compile(table?.around(this.settings.escape) ?? this.settings.escape);
    return withContextualEscape(table?.aroundContextual(escaper, this.escapeType) ?? escaper, compile);
  }

  private defaultSyntax(text: string): SyntaxChoice {
    const { delimiters, escape } = this.context.options;
    const { endsInLiquid } = this.source;
    if (delimiters !== undefined)
      return { name: endsInLiquid || splitDelimiters(delimiters).length > 2 ? "liquid" : "brackets" };
    if (endsInLiquid) return liquidFileSyntax(text, this.settings);
    const form = escape === "latex" || escapeTypeOf(this.source.extension) === "latex" ? "angle" : "liquid";
    return guessSyntax(
      text,
      form,
      this.settings,
      `write all placeholders in one way, or choose one with --syntax brackets or --syntax ${form}`,
    );
  }
}
