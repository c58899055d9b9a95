// Finds the calls of csvu's functions in the user's code, and refuses the mistakes that need no row to be seen.
import type { AnyNode } from "acorn";
import { fullAncestor } from "acorn-walk";
import { didYouMean, usageError } from "../../core/diagnostics/index.js";
import type { Header } from "../../core/table/index.js";
import { isAssigned } from "./assignments.js";
import { FUNCTIONS } from "./functions/index.js";
import { constantKey } from "./mentions.js";
import { codeName, perlAdvice } from "./parse.js";
import { localTest } from "./scopes.js";

const TAKES_CALLBACK = /^(?:map|flatMap|filter|some|every|find|findIndex|findLast|replace|replaceAll)$/;

export interface CallContext {
  readonly source: string;
  readonly flag: string;
  /** The names that the command gives the code. */
  readonly provided: readonly string[];
  readonly header?: Header | undefined;
}

function isCallback(node: AnyNode, parent: AnyNode): boolean {
  if (parent.type !== "CallExpression" || parent.callee.type !== "MemberExpression") return false;
  const method = String(constantKey(parent.callee));
  return TAKES_CALLBACK.test(method) && parent.arguments[method.startsWith("replace") ? 1 : 0] === node;
}

/** The identifiers that stand for a function of `FUNCTIONS`: those that are called, and callbacks as in `.map(trim)`. */
export function findFunctions(program: AnyNode, { source, flag, provided, header }: CallContext): Set<AnyNode> {
  const isLocal = localTest(program);
  const own = new Set(provided);
  const free: [name: string, node: AnyNode, parent: AnyNode][] = [];
  fullAncestor(program, (node, _, path) => {
    if (node.type === "MemberExpression" && isAssigned(path)) {
      if (node.object.type === "Identifier" && node.object.name === "globalThis") own.add(String(constantKey(node)));
    }
    if (node.type !== "Identifier" || node.name.startsWith("$") || isLocal(path)) return;
    if (isAssigned(path)) own.add(node.name);
    else free.push([node.name, node, path.at(-2)!]);
  });

  const found = new Set<AnyNode>();
  for (const [name, node, parent] of free) {
    if (own.has(name)) continue;
    const known = FUNCTIONS.get(name);
    const call = parent.type === "CallExpression" && parent.callee === node ? parent : undefined;
    if (known && (call || isCallback(node, parent))) {
      if (call?.arguments.every(({ type }) => type !== "SpreadElement")) known.checkCount(call.arguments.length);
      found.add(node);
    } else if (known) {
      const isField = header !== undefined && header.findByName(name) >= 0;
      const hint = isField ? `the field is $${name}` : `call it as in ${known.example[0]}; a field is written $${name}`;
      throw usageError(`${codeName(flag)} uses the function ${name} as a value`, hint);
    } else if (call && !(name in globalThis)) {
      const hint = perlAdvice(source) ?? didYouMean(name, FUNCTIONS.keys()) ?? "csvu help functions lists them all";
      throw usageError(`${codeName(flag)} calls ${name}, which is not defined`, hint);
    }
  }
  return found;
}
