// Rewrites the user's code once: each mention of a field becomes a read by its index, and each operator a call of `__op`.
import type * as Syntax from "acorn";
import type { AnyNode } from "acorn";
import { full, fullAncestor } from "acorn-walk";
import { RequiredText } from "../../core/values/required-text.js";
import { isAssigned } from "./assignments.js";
import { ISO_START } from "./comparisons.js";
import { constantKey, type Mention } from "./mentions.js";
import type { ParsedCode } from "./parse.js";
import { isDeclaration } from "./scopes.js";
import type { TextTest } from "./candidates.js";
import type { TypedField } from "./typed-field.js";
import { isTested, isTextLiteral, tellsCodesFromNumbers } from "./uses.js";

/** A field that a regular expression tests, and what its cell needs in order to match. */
export interface Prefilter extends Mention {
  readonly required: RequiredText;
  /** The call of `test`. */
  readonly node: AnyNode;
}

export interface BoundCode {
  readonly body: string;
  /** `__is0()`, `__is1()`, … test whether a field's cell is that text. */
  readonly tests: readonly TextTest[];
  /** `__mayMatch0()`, `__mayMatch1()`, … apply these. */
  readonly prefilters: readonly Prefilter[];
  /** Whether an operator or a function may get a cell through a variable. */
  readonly recallsCells: boolean;
  readonly hasArithmetic: boolean;
  /** The fields of numbers with which the code would do something else if they held codes. */
  readonly typeDependent: ReadonlySet<number>;
}

export interface Bindings {
  readonly mentions: ReadonlyMap<AnyNode, Mention>;
  readonly functions: ReadonlySet<AnyNode>;
  readonly field: (index: number) => TypedField;
  /** Whether only the truth of the result counts. */
  readonly isTest?: boolean | undefined;
}

const ARITHMETIC: Readonly<Record<string, string>> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "remainder",
  "**": "power",
};
const BITWISE = /^(?:[&|^]|<<|>>>?)$/;
const ORDERING = /^[<>]=?$/;
const EQUALITY = /^[=!]==?$/;
/** Expressions that can hand on a value which was a cell. */
const CARRIERS = /^(?:Identifier|(?:Member|Logical|Conditional|Sequence|Assignment|Chain|Await|Call)Expression)$/;
const CONVERSIONS = /^(?:String|Number|Boolean|BigInt|parseInt|parseFloat|isNaN|isFinite|cmp)$/;
const NUMBER_METHODS = /^(?:toFixed|toPrecision|toExponential|toString|toLocaleString)$/;

function isNamed(node: AnyNode, name: RegExp): boolean {
  return node.type === "Identifier" && name.test(node.name);
}

function isPlainlyNumber(node: AnyNode): boolean {
  if (node.type === "Literal") return typeof node.value === "number" || node.bigint !== undefined;
  if (node.type === "UnaryExpression") return node.operator === "-" || node.operator === "+";
  return node.type === "BinaryExpression" && node.operator !== "+" && node.operator in ARITHMETIC;
}

class Rewriter {
  readonly tests: TextTest[] = [];
  readonly prefilters: Prefilter[] = [];
  readonly typeDependent = new Set<number>();
  recallsCells = false;
  hasArithmetic = false;
  /** The outermost replacements so far. The walk comes to a node after its children. */
  private edits: { start: number; end: number; text: string }[] = [];
  /** The fields that the code assigns. With -1 it may be any. */
  private readonly assigned = new Set<number>();
  /** For each name, whether it is only ever a constant that was computed, and so never holds a cell. */
  private readonly isComputed = new Map<string, boolean>();
  /** Whether the code looks at infinities itself, so that a division by zero is no mistake. */
  private checksResults = false;

  constructor(
    private readonly code: ParsedCode,
    private readonly bindings: Bindings,
  ) {}

  rewrite(): string {
    const { program, body } = this.code;
    full(program, (node) => {
      const name = node.type === "MemberExpression" ? node.property : node;
      this.checksResults ||= isNamed(name, /^(?:isFinite|isNaN|Infinity)$/);
    });
    fullAncestor(program, (node, _, path) => {
      const index = this.bindings.mentions.get(node)?.index;
      if (index !== undefined && (index < 0 || isAssigned(path))) this.assigned.add(index);
      if (node.type !== "Identifier" || !(isDeclaration(path) || isAssigned(path))) return;
      const parent = path.at(-2)!;
      const isComputed = parent.type === "VariableDeclarator" && !!parent.init && !CARRIERS.test(parent.init.type);
      this.isComputed.set(node.name, isComputed && (this.isComputed.get(node.name) ?? true));
    });
    fullAncestor(program, (node, _, path) => {
      const text = this.replacement(node, path);
      if (text !== undefined) this.replace(node, text);
      if (this.needsTruth(node) && isTested(path, this.bindings.isTest)) this.test(node, path);
    });
    return this.text({ start: 0, end: body.length });
  }

  private mayChange(index: number): boolean {
    return this.assigned.has(index) || this.assigned.has(-1);
  }

  /** Whether a field is given what may be another's cell, and is read afterwards. It then needs that cell's type. */
  private copiesCell({ left, right, end }: Syntax.AssignmentExpression): boolean {
    const { mentions } = this.bindings;
    const target = mentions.get(left);
    if (!target || !this.isCarrier(right)) return false;
    return [...mentions].some(([node, { index }]) => index === target.index && node.start >= end);
  }

  private replacement(node: AnyNode, path: readonly AnyNode[]): string | undefined {
    const { mentions, functions } = this.bindings;
    const mention = mentions.get(node);
    if (mention?.form === "value" && tellsCodesFromNumbers(path, mention.index, this.bindings))
      this.typeDependent.add(mention.index);
    if (mention) return this.named(path, this.held(mention, path));
    switch (node.type) {
      case "Identifier": {
        const parent = path.at(-2) as Syntax.CallExpression;
        if (!functions.has(node) || parent.callee === node) return undefined;
        this.recallsCells = true;
        return `((x) => __op.call("${node.name}", __op.recall(x)))`;
      }
      case "BinaryExpression":
        return this.binary(node, path);
      case "AssignmentExpression":
        this.recallsCells ||= this.copiesCell(node);
        return this.compound(node);
      case "UpdateExpression":
        return this.update(node);
      case "UnaryExpression":
        if (node.argument.type === "Literal" || !/^[-+]$/.test(node.operator)) return undefined;
        this.hasArithmetic ||= node.operator === "-";
        return `__op.${node.operator === "-" ? "negate" : "number"}(${this.operand(node.argument)})`;
      case "LogicalExpression":
        this.logical(node, path);
        return undefined;
      case "TemplateLiteral":
        if (path.at(-2)!.type !== "TaggedTemplateExpression") this.wrap(node.expressions, "text");
        return undefined;
      case "NewExpression":
        if (isNamed(node.callee, /^Date$/) && node.arguments.length === 1) this.wrap(node.arguments, "moment");
        return undefined;
      case "CallExpression":
        return this.call(node);
      default:
        return undefined;
    }
  }

  /** Whether this may be a cell whose truth by its type is not that of JavaScript. */
  private needsTruth(node: AnyNode): boolean {
    const { mentions, field } = this.bindings;
    const hasOwnTruth = ({ form, index }: Mention): boolean => {
      if (form === "fields" || form === "row" || form === "text") return form === "fields";
      return field(index).hasOwnTruth || (form !== "value" && field(index).holdsNumbers);
    };
    const mention = mentions.get(node);
    if (mention) return mention.index >= 0 && hasOwnTruth(mention);
    return this.isCarrier(node) && [...mentions.values()].some(hasOwnTruth);
  }

  private test(node: AnyNode, path: readonly AnyNode[]): void {
    const parent = path.at(-2)!;
    // The parts of these are tested one by one.
    if ((node.type === "LogicalExpression" && node.operator !== "??") || node.type === "ConditionalExpression") return;
    if (parent.type === "CallExpression" && parent.callee === node) return;
    if (parent.type === "LogicalExpression" && parent.left === node) return;
    this.wrap([node], "tested");
  }

  private logical({ left, right, operator }: Syntax.LogicalExpression, path: readonly AnyNode[]): void {
    const isInTest = isTested(path, this.bindings.isTest);
    // `$flag || "unknown"` fills the gaps, and keeps a false.
    const fills = operator === "??" || (operator === "||" && !isInTest && isTextLiteral(right));
    if (!fills && this.needsTruth(left)) this.wrap([left], "tested");
    else if (operator !== "&&" && (this.bindings.mentions.has(left) || this.isCarrier(left)))
      this.replace(left, `__op.present(${this.operand(left, true)})`);
  }

  /** A mention where the code gets what the field holds. An operator around it replaces this in turn. */
  private held({ form, index }: Mention, path: readonly AnyNode[]): string {
    if (form === "row" || form === "fields") return form === "row" ? "__row.subject" : "__row.fields";
    const [node, parent] = [path.at(-1)!, path.at(-2)!];
    const place =
      form === "compared" ? this.source(node) : form === "subject" ? "__row.subject" : `__row.${form[0]}${index}`;
    const isReceiver = parent.type === "MemberExpression" && parent.object === node;
    if (isReceiver && form === "value" && !this.mayChange(index) && constantKey(parent) === "length")
      return `__row.m${index}`;
    const isConverted = parent.type === "CallExpression" && isNamed(parent.callee, CONVERSIONS);
    if (isReceiver || isConverted || isAssigned(path) || parent.type === "UnaryExpression") return place;
    return form === "value" ? `__code.taken(${index})` : `__op.take(${this.operand(node)})`;
  }

  /** A number or a `Cell` for a field. With `keepsSpelling` it is always a `Cell`, as text may stand beside it. */
  private operand(node: AnyNode, keepsSpelling = false): string {
    const { form, index } = this.bindings.mentions.get(node) ?? {};
    if (form === "value") return `__code.${keepsSpelling ? "cell" : "operand"}(${index})`;
    if (form === "text") return `__code.textCell(${index})`;
    if (form === "subject") return "__code.subjectCell()";
    if (form === "compared") return `__cell(${index}, ${this.source(node)})`;
    if (!this.isCarrier(node)) return `(${this.text(node)})`;
    this.recallsCells = true;
    return `__op.${keepsSpelling ? "recall" : "recallUnlessNumber"}((${this.text(node)}))`;
  }

  private isCarrier(node: AnyNode): boolean {
    const { mentions, functions } = this.bindings;
    if (!CARRIERS.test(node.type) || isNamed(node, /^(?:undefined|NaN|(?:data_)?rownum)$/)) return false;
    if (node.type === "Identifier") return !this.isComputed.get(node.name);
    if (node.type === "MemberExpression") return constantKey(node) !== "length";
    if (node.type !== "CallExpression") return true;
    const { callee } = node;
    if (functions.has(callee)) return isNamed(callee, /^coalesce$/);
    if (callee.type !== "MemberExpression") return !isNamed(callee, CONVERSIONS);
    return !mentions.has(callee.object) && !isNamed(callee.object, /^Math$/);
  }

  private binary(node: Syntax.BinaryExpression, path: readonly AnyNode[]): string | undefined {
    const { left, right, operator } = node;
    if (operator in ARITHMETIC) return this.arithmetic(operator, this.operand(left), right, path);
    if (BITWISE.test(operator)) {
      this.wrap(
        [left, right].filter((side) => this.bindings.mentions.has(side)),
        "number",
      );
      return undefined;
    }
    const isEquality = EQUALITY.test(operator);
    if (!isEquality && !ORDERING.test(operator)) return undefined;
    const not = operator.startsWith("!") ? "!" : "";
    const asked = not ? undefined : node;
    const test = isEquality && (this.textTest(left, right, asked) ?? this.textTest(right, left, asked));
    if (test) return not + test;
    // An empty text that the code spells out is not a missing cell.
    if (!isEquality && [left, right].some((side) => side.type === "Literal" && side.value === "")) return undefined;
    const sides = `${this.compared(left, right)}, ${this.compared(right, left)}`;
    if (isEquality) return `${not}__op.equal(${sides}, ${operator.length === 2})`;
    return `__op.order(${sides}, ${this.isCarrier(left) && this.isCarrier(right)}) ${operator} 0`;
  }

  private compared(node: AnyNode, other: AnyNode): string {
    // JavaScript would round a long integer that is written in the code.
    const digits = /^-?[1-9]\d{15,}$/.exec(this.source(node))?.[0];
    if (digits && !Number.isSafeInteger(Number(digits))) return `${digits}n`;
    const holdsNumbers = (side: AnyNode): boolean => {
      const mention = this.bindings.mentions.get(side);
      return mention?.form === "value" && this.bindings.field(mention.index).holdsNumbers;
    };
    return this.operand(node, !isPlainlyNumber(other) && !(holdsNumbers(node) && holdsNumbers(other)));
  }

  /** `$status === "paid"` compares bytes. Only a date can equal a text that is spelled in another way. */
  private textTest(node: AnyNode, other: AnyNode, comparison: AnyNode | undefined): string | undefined {
    const mention = this.bindings.mentions.get(node);
    const text = other.type === "Literal" ? other.value : undefined;
    if (mention?.form !== "value" || this.mayChange(mention.index)) return undefined;
    if (typeof text !== "string" || ISO_START.test(text)) return undefined;
    return `__is${this.tests.push({ index: mention.index, text, node: comparison }) - 1}()`;
  }

  private arithmetic(operator: string, left: string, right: AnyNode, path: readonly AnyNode[] = []): string {
    this.hasArithmetic = true;
    const byZero = operator === "/" || operator === "%" ? this.byZero(path) : "";
    return `__op.${ARITHMETIC[operator]}(${left}, ${this.operand(right)}${byZero})`;
  }

  /** On the left of `||`, a division by zero gives way to the right side. */
  private byZero(path: readonly AnyNode[]): string {
    if (this.checksResults) return ', "native"';
    for (let at = path.length - 2; at >= 0; at--) {
      const above = path[at]!;
      if (above.type === "LogicalExpression" && above.operator === "||" && above.left === path[at + 1])
        return ', "NaN"';
      const isArithmetic = above.type === "BinaryExpression" && above.operator in ARITHMETIC;
      if (!isArithmetic && above.type !== "UnaryExpression" && above.type !== "CallExpression") break;
    }
    return "";
  }

  private compound({ left, right, operator }: Syntax.AssignmentExpression): string | undefined {
    const applied = operator.slice(0, -1);
    const isField = this.bindings.mentions.has(left);
    if (isField && (applied === "||" || applied === "??"))
      return `__op.present(${this.operand(left, true)}) ${applied} (${this.text(left)} = (${this.text(right)}))`;
    if (!(applied in ARITHMETIC)) return undefined;
    if (isField || left.type !== "MemberExpression")
      return `${this.text(left)} = ${this.arithmetic(applied, this.operand(left), right)}`;
    if (left.object.type === "Super" || left.property.type === "PrivateIdentifier") return undefined;
    // The object and the key are worked out once, as JavaScript does.
    this.recallsCells = true;
    const key = left.computed ? this.text(left.property) : JSON.stringify(constantKey(left));
    const value = this.arithmetic(applied, "__op.recallUnlessNumber(__old)", right);
    return `__op.update((${this.text(left.object)}), (${key}), (__old) => ${value})`;
  }

  private update({ argument, operator, prefix }: Syntax.UpdateExpression): string | undefined {
    if (!this.bindings.mentions.has(argument)) return undefined;
    this.hasArithmetic = true;
    const step = operator === "++" ? -1 : 1;
    const assignment = `${this.text(argument)} = __op.subtract(${this.operand(argument)}, ${step})`;
    return `__op.add(${assignment}, ${prefix ? 0 : step})`;
  }

  private call(node: Syntax.CallExpression): string | undefined {
    const { callee, arguments: values } = node;
    if (callee.type === "Identifier" && this.bindings.functions.has(callee)) {
      this.hasArithmetic ||= callee.name === "round" || callee.name === "bin";
      const list = values.map((value) =>
        value.type === "SpreadElement" ? this.spread(value) : this.operand(value, true),
      );
      return `__op.call(${[`"${callee.name}"`, ...list].join(", ")})`;
    }
    if (isNamed(callee, /^String$/)) this.wrap(values, "text");
    if (isNamed(callee, /^Number$/))
      this.wrap(
        values.filter((value) => this.bindings.mentions.has(value)),
        "converted",
      );
    if (callee.type !== "MemberExpression" || callee.object.type === "Super") return undefined;
    const { object } = callee;
    const method = String(constantKey(callee));
    // A wrapper would end an optional chain.
    if (this.source(callee).includes("?.")) return undefined;
    if (method === "test" && object.type === "Literal") return this.prefiltered(node, object);
    if (isNamed(object, /^Math$/)) {
      this.hasArithmetic = true;
      this.wrap(values, "number");
    } else if (isNamed(object, /^Date$/) && method === "parse") this.wrap(values, "moment");
    else if (method === "join") this.replace(object, `__op.texts((${this.text(object)}))`);
    else if (NUMBER_METHODS.test(method)) this.replace(object, `__op.digits((${this.text(object)}), "${method}")`);
    else if (/^(?:concat|replace|replaceAll)$/.test(method) && this.bindings.mentions.has(object))
      this.wrap(
        values.filter((value) => this.bindings.mentions.has(value)),
        "text",
      );
    return undefined;
  }

  /** `/gift/.test($note)` looks at the bytes first, which spares most cells their decoding. */
  private prefiltered(node: Syntax.CallExpression, { regex }: Syntax.Literal): string | undefined {
    const mention = node.arguments.length === 1 ? this.bindings.mentions.get(node.arguments[0]!) : undefined;
    if (!regex || (mention?.form !== "value" && mention?.form !== "text")) return undefined;
    const required = this.mayChange(mention.index) ? undefined : RequiredText.ofRegex(regex.pattern, regex.flags);
    if (!required) return undefined;
    // Without a name in front, the bracket could continue the line before.
    return `__same(__mayMatch${this.prefilters.push({ ...mention, required, node }) - 1}() && ${this.text(node)})`;
  }

  private spread({ argument }: Syntax.SpreadElement): string {
    this.recallsCells = true;
    return `...Array.from((${this.text(argument)}), (value) => __op.recall(value))`;
  }

  private wrap(nodes: readonly AnyNode[], method: string): void {
    for (const node of nodes) {
      if (node.type === "SpreadElement")
        this.replace(node, `...[${this.spread(node)}].map((value) => __op.${method}(value))`);
      else this.replace(node, `__op.${method}(${this.operand(node)})`);
    }
  }

  /** `{ $a }` has to become `{ $a: … }`. */
  private named(path: readonly AnyNode[], text: string): string {
    const node = path.at(-1)!;
    const isShorthand = (property: AnyNode): boolean =>
      property.type === "Property" && property.shorthand && property.start === node.start;
    const isInShorthand = path.some(
      (above) => isShorthand(above) || (above.type === "ObjectPattern" && above.properties.some(isShorthand)),
    );
    return isInShorthand ? `${this.source(node)}: ${text}` : text;
  }

  private source({ start, end }: AnyNode): string {
    return this.code.body.slice(start, end);
  }

  /** A part of the code, with the replacements inside it. */
  private text({ start, end }: { start: number; end: number }): string {
    const inside = this.edits
      .filter((edit) => edit.start >= start && edit.end <= end)
      .sort((a, b) => b.start - a.start);
    return inside.reduce(
      (text, edit) => text.slice(0, edit.start - start) + edit.text + text.slice(edit.end - start),
      this.code.body.slice(start, end),
    );
  }

  private replace({ start, end }: AnyNode, text: string): void {
    this.edits = this.edits.filter((edit) => edit.start < start || edit.end > end);
    // The space keeps it apart from a keyword, as in `return(a)+b`.
    this.edits.push({ start, end, text: ` ${text}` });
  }
}

export function rewrite(code: ParsedCode, bindings: Bindings): BoundCode {
  const rewriter = new Rewriter(code, bindings);
  const body = rewriter.rewrite();
  const { tests, prefilters, recallsCells, hasArithmetic, typeDependent } = rewriter;
  return { body, tests, prefilters, recallsCells, hasArithmetic, typeDependent };
}
