// Binds the fields that code names to their indexes, once, by rewriting each mention into a property of `__row`.
import type { AnyNode, Identifier, MemberExpression } from "acorn";
import { fullAncestor } from "acorn-walk";
import type { Header } from "../../core/table/index.js";
import { isMissing, readNumber } from "../../core/values/index.js";
import { isUsedAsNumber, orderedOperands } from "./missing-operands.js";
import type { ParsedCode } from "./parse.js";

export interface BoundCode {
  readonly body: string;
  /** The fields mentioned as `__row.v3` (typed), `__row.m3` (only measured), `__row.n3` (as a number) and `__row.t3` (text). */
  readonly typed: ReadonlySet<number>;
  readonly texts: ReadonlySet<number>;
  /** `__is0()`, `__is1()`, … test whether a field's cell is that text. */
  readonly tests: readonly { readonly index: number; readonly text: string }[];
}

const PATTERNS = new Set(["ArrayPattern", "ObjectPattern", "AssignmentPattern", "RestElement", "Property"]);

/** Whether the last of `path` is a name that the code declares for itself. */
export function isDeclaration(path: readonly AnyNode[]): boolean {
  let at = path.length - 1;
  for (; PATTERNS.has(path[at - 1]!.type); at--) {
    const parent = path[at - 1]!;
    if (
      parent.type === "AssignmentPattern"
        ? parent.left !== path[at]
        : parent.type === "Property" && parent.value !== path[at]
    )
      return false;
  }
  const [owner, node] = [path[at - 1]!, path[at]!];
  if (owner.type === "CatchClause") return owner.param === node;
  return ("id" in owner && owner.id === node) || ("params" in owner && owner.params.some((param) => param === node));
}

function constantKey({ computed, property }: MemberExpression): string | number | undefined {
  if (!computed) return (property as Identifier).name;
  const value = property.type === "Literal" ? property.value : undefined;
  return typeof value === "string" || typeof value === "number" ? value : undefined;
}

class Rewriter {
  readonly typed = new Set<number>();
  readonly texts = new Set<number>();
  readonly tests: { index: number; text: string }[] = [];
  private readonly edits: { start: number; end: number; text: string }[] = [];

  constructor(
    private readonly code: ParsedCode,
    private readonly header: Header,
    private readonly subjectIsRow: boolean,
  ) {}

  rewrite(): string {
    const mentions: AnyNode[][] = [];
    const declared = new Set<string>();
    const ordered: AnyNode[] = [];
    let assigns = false;
    fullAncestor(this.code.program, (node, _, ancestors) => {
      assigns ||= node.type === "AssignmentExpression" || node.type === "UpdateExpression";
      ordered.push(...orderedOperands(node));
      if (node.type !== "Identifier" || !node.name.startsWith("$")) return;
      if (isDeclaration(ancestors)) declared.add(node.name);
      else mentions.push([...ancestors]);
    });
    for (const path of mentions) if (!declared.has((path.at(-1) as Identifier).name)) this.bind(path, assigns);
    const edits = this.edits
      .sort((a, b) => b.start - a.start)
      .filter((edit, index, all) => edit.start !== all[index - 1]?.start);
    for (const { start, end } of ordered) {
      edits.push({ start, end: start, text: " __orderable(" }, { start: end, end, text: ")" });
    }
    // The sort is stable, so what is inserted at the start of a mention is put there after the mention is replaced.
    edits.sort((a, b) => b.start - a.start);
    return edits.reduce((body, { start, end, text }) => body.slice(0, start) + text + body.slice(end), this.code.body);
  }

  private bind(path: readonly AnyNode[], assigns: boolean): void {
    const node = path.at(-1) as Identifier;
    const [outer, parent] = [path.at(-3), path.at(-2)!];
    const member = parent.type === "MemberExpression" && parent.object === node ? parent : undefined;
    const key = member && constantKey(member);
    if (node.name === "$_") {
      const isCalled = outer?.type === "CallExpression" && outer.callee === member;
      const index = this.subjectIsRow && key !== undefined && !isCalled ? this.textIndex(key) : -1;
      if (index >= 0) this.replace(member!, `__row.t${index}`, this.texts, index);
      else this.replace(node, this.named(path, "__row.subject"));
    } else if (node.name === "$" && key === undefined) {
      this.replace(node, this.named(path, "__row.fields"));
    } else {
      const isBracketed = node.name === "$";
      const index = this.header.indexOf(isBracketed ? String(key) : node.name.slice(1));
      const [mention, around] = isBracketed ? [member!, outer!] : [node, parent];
      if (!assigns && this.bindTest(mention, around, index)) return;
      const isMeasured =
        around.type === "MemberExpression" && around.object === mention && constantKey(around) === "length";
      const use = isUsedAsNumber(isBracketed ? path.slice(0, -1) : path) ? "n" : isMeasured && !assigns ? "m" : "v";
      this.replace(mention, this.named(path, `__row.${use}${index}`), this.typed, index);
    }
  }

  /** `$status === "paid"` compares bytes, as no cell that reads as a number can equal such a text. */
  private bindTest(mention: AnyNode, around: AnyNode, index: number): boolean {
    if (around.type !== "BinaryExpression" || (around.operator !== "===" && around.operator !== "!==")) return false;
    const other = around.left === mention ? around.right : around.left;
    const text = other.type === "Literal" ? other.value : undefined;
    if (typeof text !== "string" || isMissing(text) || readNumber(text)) return false;
    this.replace(around, `(${around.operator === "!==" ? "!" : ""}__is${this.tests.push({ index, text }) - 1}())`);
    return true;
  }

  /** -1 for `$_.length` and the like, which are left to the row as an array. */
  private textIndex(key: string | number): number {
    if (typeof key === "number") return key < this.header.width ? key : -1;
    const isArrayMember = key in Array.prototype || /^\d+$/.test(key);
    const index = isArrayMember && this.header.exactly(key).length === 0 ? -1 : this.header.findByName(key);
    if (index < 0 && !isArrayMember) throw this.header.unknown(key);
    return index;
  }

  /** `{ $a }` has to become `{ $a: … }`. */
  private named(path: readonly AnyNode[], text: string): string {
    const node = path.at(-1) as Identifier;
    const isShorthand = (property: AnyNode): boolean =>
      property.type === "Property" && property.shorthand && property.start === node.start;
    const isInShorthand = path.some(
      (above) => isShorthand(above) || (above.type === "ObjectPattern" && above.properties.some(isShorthand)),
    );
    return isInShorthand ? `${node.name}: ${text}` : text;
  }

  private replace({ start, end }: AnyNode, text: string, used?: Set<number>, index = 0): void {
    used?.add(index);
    this.edits.push({ start, end, text });
  }
}

/** Throws for an unknown field. If `$_` is not the row, its members are left alone. */
export function bindFields(code: ParsedCode, header: Header, subjectIsRow: boolean): BoundCode {
  const rewriter = new Rewriter(code, header, subjectIsRow);
  return { body: rewriter.rewrite(), typed: rewriter.typed, texts: rewriter.texts, tests: rewriter.tests };
}
