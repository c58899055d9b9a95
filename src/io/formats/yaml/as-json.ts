import type * as Yaml from "yaml";
import { quoted, type CsvuError } from "../../../core/diagnostics/index.js";
import type { ReadSetup } from "../contract.js";
import { MAX_DEPTH, tooDeep } from "../json/scanner.js";
import { parseError } from "../records/errors.js";
import { parseSyntax } from "./syntax.js";

const NULL = /^(?:~|null|Null|NULL|)$/;
const JSON_LITERAL = /^(?:true|false|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?)$/;
/** Aliases may add this many characters, and so many more for each that is read. */
const ALIAS_ALLOWANCE = 2 ** 20;
const ALIAS_FACTOR = 100;

/** Items of a list that were rewritten before the rest of their document. */
interface EarlyItems {
  readonly json: string;
  readonly firstLine: number;
  readonly lastLine: number;
}

/** Rewrites YAML as JSON in which each record stands on the same line, and each scalar has the same text. */
export class YamlAsJson {
  private readonly anchors = new Map<string, Yaml.Node>();
  private readonly targets = new WeakMap<Yaml.Alias, Yaml.Node>();
  /** By the offset of their list. */
  private readonly early = new Map<number, EarlyItems[]>();
  private allowance = ALIAS_ALLOWANCE;
  private parts: string[] = [];
  private line = 1;
  private lineAt: (offset: number) => number = () => 1;

  constructor(
    private readonly setup: ReadSetup,
    private readonly yaml: typeof Yaml,
  ) {}

  /** `text` starts at line `first`, and may use the anchors of earlier texts. */
  convert(text: string, first: number): string {
    const lineCounter = new this.yaml.LineCounter();
    this.lineAt = (offset) => first + Math.max(lineCounter.linePos(offset).line, 1) - 1;
    this.allowance += ALIAS_FACTOR * text.length;
    const takeItems = (list: Yaml.CST.BlockSequence): void => this.writeEarly(list, text);
    const tokens = parseSyntax(this.yaml, text, this.setup, { lineCounter, lineAt: this.lineAt, takeItems });
    this.parts = [];
    for (const contents of this.compose(tokens, text)) {
      if (!contents || (this.yaml.isScalar(contents) && this.scalar(contents) === "null")) continue;
      this.bindAliases(contents);
      this.write(contents, 0, false);
    }
    this.early.clear();
    return this.parts.join("");
  }

  private *compose(tokens: Yaml.CST.Token[], text: string): Generator<Yaml.ParsedNode | null> {
    const composer = new this.yaml.Composer({
      schema: "failsafe",
      merge: false,
      uniqueKeys: false,
      logLevel: "silent",
    });
    for (const { contents, errors } of composer.compose(tokens)) {
      const [error] = errors;
      if (error?.code === "RESOURCE_EXHAUSTION") throw tooDeep(this.setup, this.lineAt(error.pos[0]));
      if (error) {
        const line = this.lineAt(Math.min(error.pos[0], text.trimEnd().length));
        throw parseError(this.setup, line, `the YAML is broken (${error.message})`, "correct it");
      }
      yield contents;
    }
  }

  private writeEarly(list: Yaml.CST.BlockSequence, text: string): void {
    const { offset } = list;
    const [contents] = this.compose([{ type: "document", offset, start: [], value: list }], text);
    const { line } = this;
    const firstLine = this.lineAt(list.items[0]!.start[0]?.offset ?? offset);
    [this.parts, this.line] = [[], firstLine];
    for (const item of (contents as Yaml.YAMLSeq).items) {
      this.write(item, 1, false);
      this.parts.push(",");
    }
    if (!this.early.has(offset)) this.early.set(offset, []);
    this.early.get(offset)!.push({ json: this.parts.join(""), firstLine, lastLine: this.line });
    this.line = line;
  }

  /** Writes the items that were converted early and removed from the list. Each has a comma after it. */
  private insertEarly(list: Yaml.YAMLSeq): void {
    for (const { json, firstLine, lastLine } of this.early.get(list.range![0]) ?? []) {
      this.goToLine(firstLine);
      this.parts.push(json);
      this.line = lastLine;
    }
    // The last of a list's items may be a comment, which is not a value.
    if (list.items.length === 0 && this.parts.at(-1)!.endsWith(",")) this.parts.push(this.parts.pop()!.slice(0, -1));
  }

  private goToLine(line: number): void {
    for (; this.line < line; this.line++) this.parts.push("\n");
  }

  /** An anchor may be set again, so aliases are bound in the order of the text. */
  private bindAliases(node: unknown): void {
    const { isAlias, isCollection, isNode, isPair } = this.yaml;
    if (isAlias(node)) {
      const target = this.anchors.get(node.source);
      if (!target)
        throw this.errorAt(node, `the alias ${quoted(node.source)} has no anchor`, "quote text that starts with *");
      this.targets.set(node, target);
    } else if (isPair(node)) {
      for (const part of [node.key, node.value]) this.bindAliases(part);
    } else if (isNode(node)) {
      if (node.anchor) this.anchors.set(node.anchor, node);
      if (isCollection(node)) for (const item of node.items) this.bindAliases(item);
    }
  }

  /** `aliased` says that the node is being repeated. */
  private write(given: unknown, depth: number, aliased: boolean): void {
    const { isMap, isScalar, isSeq, isNode } = this.yaml;
    if (depth > MAX_DEPTH) throw tooDeep(this.setup, this.line);
    if (!aliased && isNode(given) && given.range) this.goToLine(this.lineAt(given.range[0]));
    const node = this.resolved(given);
    const repeats = aliased || node !== given;
    if (isSeq(node)) {
      this.emit("[", repeats);
      if (!repeats) this.insertEarly(node);
      node.items.forEach((item, index) => {
        if (index > 0) this.emit(",", repeats);
        this.write(item, depth + 1, repeats);
      });
      this.emit("]", repeats);
    } else if (isMap(node)) {
      const own = new Set(node.items);
      this.emit("{", repeats);
      this.pairs(node, depth).forEach((pair, index) => {
        const isRepeat = repeats || !own.has(pair);
        this.emit(
          `${index > 0 ? "," : ""}${JSON.stringify(this.name(pair))}:`,
          isRepeat || this.yaml.isAlias(pair.key),
        );
        this.write(pair.value, depth + 1, isRepeat);
      });
      this.emit("}", repeats);
    } else {
      this.emit(isScalar(node) ? this.scalar(node) : "null", repeats);
    }
  }

  /** A mapping's pairs, with those that `<<` merges in and that it does not have itself. */
  private pairs(map: Yaml.YAMLMap, depth: number): Yaml.Pair[] {
    const { isMap, isScalar, isSeq } = this.yaml;
    const isMerge = ({ key }: Yaml.Pair): boolean => isScalar(key) && key.type === "PLAIN" && key.source === "<<";
    if (!map.items.some(isMerge)) return map.items;
    if (depth > MAX_DEPTH) throw tooDeep(this.setup, this.line);
    const names = new Set(map.items.map((pair) => this.name(pair)));
    return map.items.flatMap((pair) => {
      const value = this.resolved(pair.value);
      const sources = isSeq(value) ? value.items.map((item) => this.resolved(item)) : [value];
      if (!isMerge(pair) || !sources.every(isMap)) return pair;
      return sources.flatMap((source) => {
        const merged = this.pairs(source, depth + 1);
        this.spend(8 * (merged.length + 1));
        return merged.filter((item) => !names.has(this.name(item)) && names.add(this.name(item)));
      });
    });
  }

  private name({ key }: Yaml.Pair): string {
    const node = this.resolved(key);
    if (this.yaml.isCollection(node)) throw this.errorAt(node, "a key is a list or a mapping", "put it in quotes");
    return this.yaml.isScalar(node) ? (node.source ?? "") : "";
  }

  private scalar({ source = "", type, tag }: Yaml.Scalar): string {
    const isTyped = (type ?? "PLAIN") === "PLAIN" && tag !== "tag:yaml.org,2002:str";
    if (isTyped && NULL.test(source)) return "null";
    return isTyped && JSON_LITERAL.test(source) ? source : JSON.stringify(source);
  }

  private resolved(node: unknown): unknown {
    return this.yaml.isAlias(node) ? this.targets.get(node) : node;
  }

  private emit(json: string, aliased: boolean): void {
    if (aliased) this.spend(json.length);
    this.parts.push(json);
  }

  private spend(size: number): void {
    if ((this.allowance -= size) >= 0) return;
    const message = `aliases make the YAML more than ${ALIAS_FACTOR} times as large`;
    throw parseError(this.setup, this.line, message, "that is the limit, so use fewer aliases within aliases");
  }

  private errorAt(node: Yaml.Node, message: string, hint: string): CsvuError {
    return parseError(this.setup, this.lineAt(node.range?.[0] ?? 0), message, hint);
  }
}
