// Finds the fields that the code of `put` adds, without running it.
import type { AnyNode, Identifier } from "acorn";
import { fullAncestor } from "acorn-walk";
import { quoted, usageError } from "../../core/diagnostics/index.js";
import type { Header } from "../../core/table/index.js";
import { isAssigned } from "./assignments.js";
import { mentionOf } from "./cell.js";
import { constantKey } from "./mentions.js";
import { parseCode } from "./parse.js";
import { localTest } from "./scopes.js";

interface Use {
  readonly name: string;
  readonly start: number;
  /** Where the field has been given a value, unless this use needs the old one. */
  readonly givenAt: number | undefined;
  readonly isInFunction: boolean;
}

/** The use of a field that starts with the identifier at the end of `path`. */
function useAt(path: readonly AnyNode[]): Use | undefined {
  const [node, parent] = [path.at(-1) as Identifier, path.at(-2)!];
  const isRow = /^\$_?$/.test(node.name);
  const member = parent.type === "MemberExpression" && parent.object === node ? constantKey(parent) : undefined;
  const name = isRow ? member : node.name.slice(1);
  if (name === undefined || (typeof name === "number" && node.name === "$_")) return undefined;
  const place = isRow ? path.slice(0, -1) : path;
  const owner = place.at(-2)!;
  if (owner.type === "UnaryExpression" && owner.operator === "delete")
    throw usageError("code cannot delete a field", `add: then delete-fields -f ${quoted(String(name))}`);
  const isReplaced =
    owner.type === "AssignmentExpression"
      ? /^(?:\|\||\?\?)?=$/.test(owner.operator)
      : owner.type !== "UpdateExpression";
  const end = owner.type === "AssignmentExpression" ? owner.end : node.end;
  return {
    name: String(name),
    start: node.start,
    givenAt: isAssigned(place) && isReplaced ? end : undefined,
    isInFunction: path.some(({ type }) => type.includes("Function")),
  };
}

function fieldUses(source: string): Use[] {
  const { program } = parseCode(source, "put", false);
  const isLocal = localTest(program);
  const uses: Use[] = [];
  fullAncestor(program, (node, _, path) => {
    const use = node.type === "Identifier" && node.name.startsWith("$") && !isLocal(path) ? useAt(path) : undefined;
    if (use) uses.push(use);
  });
  return uses.sort((a, b) => a.start - b.start);
}

/** The names that the code assigns and the header lacks, in order of first mention. Throws for a mistake in the code. */
export function addedNames(source: string, header: Header): string[] {
  const uses = fieldUses(source);
  const isNew = (name: string): boolean => {
    const index = header.find(name);
    // `$Name = $name` spells one field in two ways, so it means two.
    return index < 0 || (header.names[index] !== name && !/^\d+$/.test(name) && isNamedExactly(index));
  };
  const isNamedExactly = (index: number): boolean => uses.some(({ name }) => name === header.names[index]);
  const given = uses.filter(({ name, givenAt }) => givenAt !== undefined && isNew(name));
  const added = [...new Set(given.map(({ name }) => name))];
  for (const { name, start, givenAt, isInFunction } of uses) {
    if (givenAt !== undefined || isInFunction || !added.includes(name)) continue;
    if (given.some((use) => use.name === name && use.givenAt! <= start)) continue;
    const error = header.unknown(name);
    error.message = `the code reads ${mentionOf(name)} before it assigns it, and there is ${error.message}`;
    throw error;
  }
  return added;
}
