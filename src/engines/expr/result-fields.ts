// Works out, from the code alone, where the cells that it writes come from, so that the next step reads them rightly.
import type { AnyNode } from "acorn";
import { full, fullAncestor } from "acorn-walk";
import { computedField, type Field, type Header, type Reading } from "../../core/table/index.js";
import { isAssigned } from "./assignments.js";
import { FUNCTIONS } from "./functions/index.js";
import { constantKey } from "./mentions.js";
import type { Bindings } from "./rewrite.js";
import { mergedSpelling } from "../../core/values/index.js";

/** A cell of the input, whole or edited as text; a computed number; text that spells numbers in its own way; or other text. */
export type Origin = { readonly index: number; readonly isWhole: boolean } | "number" | "respelled" | "constant";

const UNCONDITIONAL = /^(?:Program|ExpressionStatement|ReturnStatement|SequenceExpression|ArrayExpression)$/;
const NUMBER_METHODS = /^(?:toFixed|toPrecision|toExponential|indexOf|lastIndexOf|search|get[A-Z]\w+)$/;

function edited(origins: readonly Origin[]): Origin[] {
  return origins.map((origin) => (typeof origin === "object" ? { ...origin, isWhole: false } : origin));
}

export class Origins {
  /** Whether the code may assign to fields that it does not name. */
  readonly assignsAny: boolean;
  private readonly returns: (AnyNode | undefined)[] = [];
  /** What each of the code's variables is given, by name. */
  private readonly variables = new Map<string, AnyNode[]>();
  private readonly assignments: { readonly index: number; readonly node: AnyNode; readonly isSure: boolean }[] = [];

  constructor(
    private readonly program: AnyNode & { body: AnyNode[] },
    private readonly bindings: Bindings,
    /** The fields from here on are added by the code. */
    private readonly inputWidth: number,
  ) {
    let [takesRow, changesObject] = [false, false];
    fullAncestor(program, (node, _, path) => {
      if (node.type === "ReturnStatement" && !path.some(({ type }) => type.includes("Function")))
        this.returns.push(node.argument ?? undefined);
      if (node.type === "VariableDeclarator" && node.init) this.give(node.id, node.init);
      if (node.type === "AssignmentExpression") this.give(node.left, node);
      const mention = bindings.mentions.get(node);
      takesRow ||= mention?.index === -1;
      if (node.type === "MemberExpression" && !mention)
        changesObject ||=
          isAssigned(path) ||
          /^(?:assign|set|fill|reverse|sort|copyWithin|splice|(?:un)?shift)$/.test(String(constantKey(node)));
      if (!mention || mention.index < 0 || !isAssigned(path)) return;
      const parent = path.at(-2)!;
      const isPlain = parent.type === "AssignmentExpression" && !/[|&?]/.test(parent.operator);
      const isSure =
        isPlain && this.returns.length === 0 && path.slice(0, -2).every(({ type }) => UNCONDITIONAL.test(type));
      this.assignments.push({ index: mention.index, node: parent, isSure });
    });
    this.assignsAny = takesRow && changesObject;
  }

  /** Of the code's value, or of the item at `position` if that is an array. */
  ofResult(position = 0): Origin[] {
    return this.returns.flatMap((node) => (node ? this.of(node, new Set(), position) : []));
  }

  /** Of a field's cells after the code has run, or undefined if it never changes them. `takesResult` is for `munge-field`. */
  ofField(index: number, takesResult: boolean): Origin[] | undefined {
    const own = this.assignments.filter((assignment) => assignment.index === index);
    if (own.length === 0 && !takesResult && !this.assignsAny) return undefined;
    const origins = own.flatMap(({ node }) => this.of(node, new Set()));
    if (takesResult) origins.push(...this.ofResult());
    if (this.assignsAny) origins.push("number");
    const isReplaced =
      index >= this.inputWidth || own.some(({ isSure }) => isSure) || (takesResult && this.alwaysReturns());
    return isReplaced ? origins : [{ index, isWhole: true }, ...origins];
  }

  private alwaysReturns(): boolean {
    let mentionsUndefined = false;
    full(this.program, (node) => {
      mentionsUndefined ||=
        node.type === "ChainExpression" || (node.type === "Identifier" && node.name === "undefined");
    });
    const isLookup = (node: AnyNode | undefined): boolean =>
      !node || (node.type === "MemberExpression" && node.computed && !this.bindings.mentions.has(node));
    return !mentionsUndefined && this.program.body.at(-1)?.type === "ReturnStatement" && !this.returns.some(isLookup);
  }

  private give(target: AnyNode, value: AnyNode): void {
    full(target, (node) => {
      if (node.type === "Identifier") this.variables.set(node.name, [...(this.variables.get(node.name) ?? []), value]);
    });
  }

  private of(node: AnyNode, seen: Set<AnyNode>, position?: number): Origin[] {
    if (seen.has(node)) return [];
    seen.add(node);
    const all = (nodes: readonly (AnyNode | null)[], at?: number): Origin[] =>
      nodes.flatMap((each) => (each ? this.of(each, seen, at) : []));
    const mention = this.bindings.mentions.get(node);
    if (mention && mention.index >= this.inputWidth) {
      const own = this.assignments.filter(({ index }) => index === mention.index);
      return own.flatMap((given) => this.of(given.node, seen));
    }
    if (mention) return mention.index < 0 ? [] : this.ofMention(mention.index, mention.form === "value");
    switch (node.type) {
      case "Literal":
        return typeof node.value === "number"
          ? ["number"]
          : typeof node.value === "string" && /\d,\d/.test(node.value)
            ? ["respelled"]
            : ["constant"];
      case "Identifier":
        return all(this.variables.get(node.name) ?? [], position);
      case "ArrayExpression":
        return all(position === undefined ? node.elements : node.elements.slice(position, position + 1));
      case "ConditionalExpression":
        return all([node.consequent, node.alternate], position);
      case "LogicalExpression":
        return all([node.left, node.right], position);
      case "SequenceExpression":
        return all(node.expressions.slice(-1), position);
      case "ChainExpression":
        return all([node.expression]);
      case "TemplateLiteral":
        return edited(all(node.expressions));
      case "MemberExpression":
        return constantKey(node) === "length" ? ["number"] : edited(all([node.object]));
      case "AssignmentExpression":
        if (/^(?:|\|\||&&|\?\?)=$/.test(node.operator)) return all([node.right]);
        return node.operator === "+=" ? this.ofSum([node.left, node.right], seen) : ["number"];
      case "BinaryExpression":
        return node.operator === "+" ? this.ofSum([node.left, node.right], seen) : ["number"];
      case "CallExpression":
        return this.ofCall(node.callee, node.arguments, all);
      default:
        return ["number"];
    }
  }

  private ofMention(index: number, isValue: boolean): Origin[] {
    const { holdsNumbers, reading } = this.bindings.field(index);
    if (isValue && holdsNumbers) return ["number"];
    const mayHoldNumbers = isValue && !reading.isDeclared && (!reading.kind || !reading.isUniform);
    return mayHoldNumbers ? [{ index, isWhole: true }, "number"] : [{ index, isWhole: true }];
  }

  /** `+` joins if a side is text, and otherwise adds. */
  private ofSum(sides: readonly AnyNode[], seen: Set<AnyNode>): Origin[] {
    const parts = sides.map((side) => this.of(side, seen));
    const isText = (side: AnyNode): boolean =>
      (this.bindings.mentions.get(side)?.form ?? "value") !== "value" ||
      side.type === "TemplateLiteral" ||
      (side.type === "Literal" && typeof side.value === "string");
    if (sides.some(isText)) return edited(parts.flat());
    const isNumber = (origin: Origin): boolean =>
      origin === "number" ||
      (typeof origin === "object" && origin.isWhole && this.bindings.field(origin.index).reading.kind === "number");
    return parts.flat().every(isNumber) ? ["number"] : [...edited(parts.flat()), "number"];
  }

  private ofCall(callee: AnyNode, values: readonly AnyNode[], all: (nodes: readonly AnyNode[]) => Origin[]): Origin[] {
    if (callee.type === "Identifier") {
      if (!this.bindings.functions.has(callee)) return callee.name === "String" ? all(values) : ["number"];
      if (callee.name === "format") return ["respelled"];
      if (callee.name === "coalesce") return edited(all(values));
      if (FUNCTIONS.get(callee.name)!.returns !== "text") return ["number"];
      const mention = values[0] && this.bindings.mentions.get(values[0]);
      return mention && mention.index >= 0
        ? [{ index: mention.index, isWhole: false }]
        : edited(all(values.slice(0, 1)));
    }
    if (callee.type !== "MemberExpression") return ["number"];
    const method = String(constantKey(callee));
    const { object } = callee;
    if (NUMBER_METHODS.test(method) || (object.type === "Identifier" && /^(?:Math|Number)$/.test(object.name)))
      return ["number"];
    const replacement = method.startsWith("replace") && values[1]?.type === "Literal" ? values[1].value : undefined;
    if (replacement === ".") return ["number"];
    return replacement === "," || method === "toLocaleString" ? ["respelled"] : edited(all([object]));
  }
}

/** The reading that the cells among `origins` need. One that has a decimal comma decides for the column. */
function readingOfCells(header: Header, origins: readonly Origin[]): Reading | undefined {
  const readings = origins.flatMap((origin) => (typeof origin === "object" ? header.reading(origin.index) : []));
  return readings.find(hasComma) ?? readings[0];
}

function hasComma({ decimalMark, kind, borrowMark }: Reading): boolean {
  return (decimalMark ?? (kind === "number" ? borrowMark?.()?.mark : undefined)) === ",";
}

/** Whether computed numbers stand among cells with a decimal comma, and must have one too. */
export function needsComma(header: Header, origins: readonly Origin[]): boolean {
  const reading = readingOfCells(header, origins);
  return reading !== undefined && hasComma(reading);
}

/** The field for cells of these origins. `writesComma` says which mark its computed numbers get.
 * With `isCopy`, a field that only repeats another has that one's type too. */
export function resultField(
  name: string,
  header: Header,
  origins: readonly Origin[],
  writesComma: () => boolean,
  isCopy: boolean,
): Field {
  const cells = origins.filter((origin) => typeof origin === "object");
  if (cells.length === 0 && origins.includes("respelled")) return { name };
  return {
    name,
    reading() {
      const source = readingOfCells(header, origins);
      if (!source) return writesComma() ? { decimalMark: "," } : computedField(name).reading!();
      if (origins.length === 1 && cells[0]!.isWhole && isCopy) return source;
      const { decimalMark, borrowMark, missing, ambiguity, dateOrder, dottedOrder, isOrderGiven } = source;
      const isComputed = origins.includes("number") && !ambiguity;
      const readings = [...new Set(cells.map(({ index }) => index))].map((index) => header.reading(index));
      if (source.ofRow && readings.length === 1 && !isComputed) return { missing, ofRow: source.ofRow };
      const merged = mergedSpelling(readings);
      if (merged.hasBothMarks || merged.hasBothOrders) return merged;
      const spelling = {
        decimalMark: isComputed ? (writesComma() ? "," : ".") : decimalMark,
        borrowMark,
        missing,
      } as const;
      // Edited text may have its day and month in a new order.
      const keepsOrder = cells.every(({ index, isWhole }) => isWhole && header.reading(index).dateOrder === dateOrder);
      return keepsOrder ? { ...spelling, dateOrder, dottedOrder, isOrderGiven } : spelling;
    },
  };
}
