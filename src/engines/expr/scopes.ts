// Finds the names that the user's code declares for itself.
import type { AnyNode, Identifier } from "acorn";
import { fullAncestor } from "acorn-walk";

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

function isScope({ type }: AnyNode): boolean {
  return /Function|^Program$|^BlockStatement$|^For|^CatchClause$|^SwitchStatement$/.test(type);
}

function scopeOf(path: readonly AnyNode[]): AnyNode {
  const owner = path.findLast((node) => isScope(node) || node.type === "VariableDeclaration")!;
  if (owner.type === "VariableDeclaration" && owner.kind === "var")
    return path.findLast(({ type }) => /Function|^Program$/.test(type))!;
  const isFunctionName = owner.type === "FunctionDeclaration" && owner.id === path.at(-1);
  return path.slice(0, isFunctionName ? -2 : -1).findLast(isScope)!;
}

/** Returns a test of whether the identifier at the end of a path is declared by the code. */
export function localTest(program: AnyNode): (path: readonly AnyNode[]) => boolean {
  const declared: [name: string, scope: AnyNode][] = [];
  fullAncestor(program, (node, _, path) => {
    if (node.type === "Identifier" && isDeclaration(path)) declared.push([node.name, scopeOf(path)]);
  });
  return (path) => declared.some(([name, scope]) => name === (path.at(-1) as Identifier).name && path.includes(scope));
}
