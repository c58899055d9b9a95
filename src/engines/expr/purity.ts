// Finds out whether code is pure: it reads only its own row, and so may run on any thread.
import type { AnyNode, Identifier } from "acorn";
import { fullAncestor } from "acorn-walk";
import { FUNCTIONS } from "./functions/index.js";
import { parseCode } from "./parse.js";
import { localTest } from "./scopes.js";

const CONSTANTS = new Set(["undefined", "NaN", "Infinity"]);
const BUILT_INS = new Set(
  "cmp String Number Boolean BigInt RegExp parseInt parseFloat isNaN isFinite encodeURIComponent decodeURIComponent".split(
    " ",
  ),
);
const NAMESPACES = new Set(["Math", "JSON", "Number", "String"]);
/** Through these, code reaches objects that outlive the row, or random numbers. */
const UNSAFE_MEMBERS = new Set(["random", "constructor", "prototype", "call", "apply", "bind", "caller", "compile"]);
const UNSAFE_NODES = new Set(["ThisExpression", "ImportExpression", "MetaProperty", "WithStatement", "ObjectPattern"]);

/** Whether the last of `path` is assigned to, or deleted. */
function isTarget(path: readonly AnyNode[]): boolean {
  const [node, parent] = [path.at(-1), path.at(-2)!];
  if (parent.type === "UnaryExpression") return parent.operator === "delete";
  if (parent.type === "BinaryExpression" || parent.type === "LogicalExpression") return false;
  return (
    /^(UpdateExpression|ArrayPattern|RestElement)$/.test(parent.type) || ("left" in parent && parent.left === node)
  );
}

function isHarmlessGlobal(path: readonly AnyNode[]): boolean {
  const [node, parent] = [path.at(-1) as Identifier, path.at(-2)!];
  if (node.name.startsWith("$") || CONSTANTS.has(node.name)) return true;
  if ("callee" in parent && parent.callee === node) return BUILT_INS.has(node.name) || FUNCTIONS.has(node.name);
  return NAMESPACES.has(node.name) && parent.type === "MemberExpression" && parent.object === node && !parent.computed;
}

function isHarmlessMember(path: readonly AnyNode[]): boolean {
  const node = path.at(-1)!;
  if (node.type !== "MemberExpression") return true;
  const { object, property, computed } = node;
  if (object.type === "Identifier" && (object.name === "$" || (object.name === "$_" && isTarget(path)))) return true;
  if (isTarget(path)) return false;
  const key = computed
    ? property.type === "Literal"
      ? String(property.value)
      : undefined
    : (property as Identifier).name;
  // A name that is computed could be any.
  return key !== undefined && !UNSAFE_MEMBERS.has(key) && !key.startsWith("__");
}

/** When unsure, it returns false. Code with a mistake is not pure; running it gives the message. */
export function isPure(source: string | undefined): boolean {
  if (source === undefined) return true;
  let program: AnyNode;
  try {
    ({ program } = parseCode(source, "", false));
  } catch {
    return false;
  }
  const isLocal = localTest(program);
  let harmless = true;
  fullAncestor(program, (node, _, path) => {
    harmless &&= !UNSAFE_NODES.has(node.type) && isHarmlessMember(path);
    if (node.type === "Identifier") harmless &&= isLocal(path) || isHarmlessGlobal(path);
  });
  return harmless;
}

/** For `parallel` in a command that treats each row alone, if its `-e` does. */
export const STREAMS_IF_PURE = {
  of: (options: { readonly eval: string | undefined }): "streams" | undefined =>
    isPure(options.eval) ? "streams" : undefined,
};
