// Finds out whether the user's code can change its row.
import type { AnyNode, Identifier } from "acorn";
import { fullAncestor } from "acorn-walk";
import { usageError } from "../../core/diagnostics/index.js";
import { codeName, parseCode } from "./parse.js";
import { isDeclaration } from "./scopes.js";

const CHANGING_METHODS = /^(?:assign|set|fill|reverse|sort|copyWithin|splice|shift|unshift)$/;
const PATTERNS = /^(?:ArrayPattern|ObjectPattern|RestElement|UpdateExpression)$/;

/** Whether the last of `path` is given a value. */
export function isAssigned(path: readonly AnyNode[]): boolean {
  const [node, parent] = [path.at(-1), path.at(-2)!];
  if (PATTERNS.test(parent.type)) return true;
  return /^(?:Assignment|For(?:In|Of))/.test(parent.type) && "left" in parent && parent.left === node;
}

/** When unsure, it returns true: code that hands the whole row on may assign through another name. */
function mayAssignCells(source: string, flag: string): boolean {
  const declared = new Set<string>();
  const assigned: string[] = [];
  let [handsRowOn, changesObject] = [false, false];
  fullAncestor(parseCode(source, flag, false).program, (node, _, path) => {
    if (node.type === "MemberExpression") {
      const isMethod = path.at(-2)!.type === "CallExpression" && !node.computed;
      const changes = isAssigned(path) || (isMethod && CHANGING_METHODS.test((node.property as Identifier).name));
      changesObject ||= changes;
      if (changes && node.object.type === "Identifier" && /^\$_?$/.test(node.object.name)) assigned.push("$_");
    }
    if (node.type !== "Identifier" || !node.name.startsWith("$")) return;
    const [outer, parent] = [path.at(-3), path.at(-2)!];
    const readsCell = parent.type === "MemberExpression" && !(outer && "callee" in outer && outer.callee === parent);
    if (isDeclaration(path)) declared.add(node.name);
    else if (isAssigned(path)) assigned.push(node.name);
    else handsRowOn ||= /^\$_?$/.test(node.name) && !readsCell;
  });
  return assigned.some((name) => !declared.has(name)) || (handsRowOn && changesObject);
}

export function requireAssignment(source: string, flag: string): void {
  if (mayAssignCells(source, flag)) return;
  const hint = "its value is not used, so assign to a field: $name = $name.trim()";
  throw usageError(`${codeName(flag)} assigns to no field, so no row would change`, hint);
}
