// JavaScript takes the empty text for 0, and orders it before every other. A missing cell must do neither.
import type { AnyNode } from "acorn";

const ORDERINGS = new Set(["<", "<=", ">", ">="]);
const ARITHMETIC = new Set(["-", "*", "/", "%", "**"]);

/** The operands of an ordering comparison that may be a cell, directly or through a variable. */
export function orderedOperands(node: AnyNode): AnyNode[] {
  if (node.type !== "BinaryExpression" || !ORDERINGS.has(node.operator)) return [];
  return [node.left, node.right].filter(({ type }) => type === "Identifier" || type === "MemberExpression");
}

/** Wraps such an operand, so that a missing cell fails the comparison. */
export function orderable(value: unknown): unknown {
  return typeof value === "string" && value.trim() === "" ? NaN : value;
}

/** Whether the value of the last of `path` is ordered, or computed with. */
export function isUsedAsNumber(path: readonly AnyNode[]): boolean {
  const [node, parent] = [path.at(-1), path.at(-2)!];
  if (parent.type === "UnaryExpression") return parent.operator === "-" || parent.operator === "+";
  if (parent.type === "CallExpression") {
    const named = parent.callee.type === "MemberExpression" ? parent.callee.object : parent.callee;
    return named.type === "Identifier" && (named.name === "Math" || named.name === "Number");
  }
  if (parent.type !== "BinaryExpression") return false;
  const { operator } = parent;
  if (ORDERINGS.has(operator) || ARITHMETIC.has(operator)) return true;
  const other = parent.left === node ? parent.right : parent.left;
  if (other.type === "Literal") return typeof other.value === "number" && ["+", "==", "!="].includes(operator);
  return operator === "+" && isUsedAsNumber(path.slice(0, -1));
}
