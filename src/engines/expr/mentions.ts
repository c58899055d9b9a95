// Finds the places where the user's code names a field.
import type { AnyNode, Identifier, MemberExpression } from "acorn";
import { fullAncestor } from "acorn-walk";
import type { Header } from "../../core/table/index.js";
import { isDeclaration } from "./scopes.js";

/**
 * - `value` is `$name`, and `text` is `$_.name`.
 * - `subject` is a `$_` that stands for one cell, and `compared` is `$a.name` in a comparison of two rows.
 * - `row` is `$_` as a whole, and `fields` is `$` with a computed name. Their index is -1.
 */
export interface Mention {
  readonly form: "value" | "text" | "subject" | "compared" | "row" | "fields";
  readonly index: number;
}

export interface FieldNames {
  readonly header: Header;
  /** The field that `$_` stands for, if it is not the row. */
  readonly subject?: number | undefined;
  /** Whether the code sees two rows, `$a` and `$b`, and no fields of its own. */
  readonly comparesRows?: boolean;
}

export function constantKey({ computed, property }: MemberExpression): string | number | undefined {
  if (!computed) return (property as Identifier).name;
  const value = property.type === "Literal" ? property.value : undefined;
  return typeof value === "string" || typeof value === "number" ? value : undefined;
}

/** -1 for `$_.length` and the like, which are left to the row as an array. */
function textIndex(header: Header, key: string | number): number {
  if (typeof key === "number") return key < header.width ? key : -1;
  const isArrayMember = key in Array.prototype || /^\d+$/.test(key);
  const index = isArrayMember && header.exactly(key).length === 0 ? -1 : header.findByName(key);
  if (index < 0 && !isArrayMember) throw header.unknown(key);
  return header.use(index);
}

function mentionAt(path: readonly AnyNode[], names: FieldNames): [AnyNode, Mention] | undefined {
  const { header, subject, comparesRows } = names;
  const node = path.at(-1) as Identifier;
  const [outer, parent] = [path.at(-3), path.at(-2)!];
  const member = parent.type === "MemberExpression" && parent.object === node ? parent : undefined;
  const key = member && constantKey(member);
  const isCalled = outer?.type === "CallExpression" && outer.callee === member;
  const cellIndex = (): number => (key === undefined || isCalled ? -1 : textIndex(header, key));
  if (comparesRows) {
    const index = /^\$[ab]$/.test(node.name) ? cellIndex() : -1;
    return index < 0 ? undefined : [member!, { form: "compared", index }];
  }
  if (node.name === "$_") {
    if (subject !== undefined) return [node, { form: "subject", index: subject }];
    const index = cellIndex();
    return index < 0 ? [node, { form: "row", index }] : [member!, { form: "text", index }];
  }
  if (node.name !== "$") return [node, { form: "value", index: header.indexOf(node.name.slice(1)) }];
  if (key === undefined) return [node, { form: "fields", index: -1 }];
  return [member!, { form: "value", index: header.indexOf(String(key)) }];
}

/** Throws for an unknown field. */
export function findMentions(program: AnyNode, names: FieldNames): Map<AnyNode, Mention> {
  const paths: AnyNode[][] = [];
  const declared = new Set<string>();
  fullAncestor(program, (node, _, path) => {
    if (node.type !== "Identifier" || !node.name.startsWith("$")) return;
    if (isDeclaration(path)) declared.add(node.name);
    else paths.push([...path]);
  });
  const free = paths.filter((path) => !declared.has((path.at(-1) as Identifier).name));
  return new Map(free.map((path) => mentionAt(path, names)).filter((found) => found !== undefined));
}
