// What the code does with a value, as far as its place in the syntax tree shows. Each `path` ends at that value.
import type { AnyNode } from "acorn";
import type { Bindings } from "./rewrite.js";

const CONVERSIONS = /^(?:String|Number|BigInt|parseInt|parseFloat|isNaN|isFinite|cmp|Math)$/;

export function isTextLiteral(node: AnyNode): boolean {
  return node.type === "TemplateLiteral" || (node.type === "Literal" && typeof node.value === "string");
}

function isResult(path: readonly AnyNode[]): boolean {
  return path.at(-2)!.type === "ReturnStatement" && !path.some(({ type }) => type.includes("Function"));
}

/** Whether only its truth counts. `resultIsTest` says that of the code's result. */
export function isTested(path: readonly AnyNode[], resultIsTest = false): boolean {
  const [node, parent] = [path.at(-1)!, path.at(-2)!];
  if ("test" in parent && parent.test === node) return parent.type !== "SwitchCase";
  if (parent.type === "UnaryExpression") return parent.operator === "!";
  if (parent.type === "CallExpression") return parent.callee.type === "Identifier" && parent.callee.name === "Boolean";
  if (parent.type === "LogicalExpression" || parent.type === "ConditionalExpression")
    return isTested(path.slice(0, -1), resultIsTest);
  return resultIsTest && isResult(path);
}

/** Whether the code would do something else with a field of numbers if it held codes, which are text. */
export function tellsCodesFromNumbers(path: readonly AnyNode[], index: number, bindings: Bindings): boolean {
  const [node, parent] = [path.at(-1)!, path.at(-2)!];
  // As text, only a whole number is spelled as its cell is.
  const isRespelled = bindings.field(index).reading.type !== "integer";
  switch (parent.type) {
    case "BinaryExpression": {
      const other = parent.left === node ? parent.right : parent.left;
      if (/^[<>]=?$/.test(parent.operator)) return isTextLiteral(other);
      const beside = bindings.mentions.get(other);
      if (parent.operator !== "+") return false;
      if (beside?.form !== "value") return isRespelled && isTextLiteral(other);
      return beside.index === index || bindings.field(beside.index).reading.isCodes;
    }
    case "CallExpression": {
      const { callee } = parent;
      const name = callee.type === "MemberExpression" ? callee.object : callee;
      if (name.type === "Identifier" && name.name === "String") return isRespelled;
      return !bindings.functions.has(callee) && !(name.type === "Identifier" && CONVERSIONS.test(name.name));
    }
    case "AssignmentExpression":
      if (parent.left === node || parent.operator !== "=") return false;
      return isRespelled || !bindings.mentions.has(parent.left);
    case "UnaryExpression":
      return parent.operator === "typeof";
    case "UpdateExpression":
    case "IfStatement":
      return false;
    case "TemplateLiteral":
      return isRespelled;
    case "ConditionalExpression":
    case "LogicalExpression":
      return !isTested(path) && tellsCodesFromNumbers(path.slice(0, -1), index, bindings);
    case "ArrayExpression":
      return isRespelled || !isResult(path.slice(0, -1));
    default:
      return isRespelled || !isResult(path);
  }
}
