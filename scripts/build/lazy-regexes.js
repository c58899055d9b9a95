// V8 parses a regular expression as soon as it is made, which is slow for a class such as \p{L}, and a run uses few of
// them. So each one at the top level of a chunk is made where it is first used.
import { parse } from "acorn";
import { simple } from "acorn-walk";

const isRegex = (node) =>
  node?.regex !== undefined || (node?.type === "NewExpression" && node.callee.name === "RegExp");

/** Names are enough to find uses: unless it minifies, esbuild never lets a local name shadow a top-level one. */
export function withLazyRegexes(code) {
  const tree = parse(code, { ecmaVersion: "latest", sourceType: "module" });
  const declared = tree.body.filter(({ kind }) => kind === "var").flatMap(({ declarations }) => declarations);
  const lazy = new Map(declared.filter(({ id, init }) => id.name && isRegex(init)).map(({ id }) => [id.name, id]));
  const uses = [];
  // A variable that is exported, assigned to or used as a shorthand property stays as it is.
  simple(tree, {
    Identifier: (node) => uses.push(node),
    VariablePattern: (node) => lazy.get(node.name) === node || lazy.delete(node.name),
    Property: ({ shorthand, key }) => shorthand && lazy.delete(key.name),
    ExportNamedDeclaration: ({ specifiers }) => specifiers.forEach(({ local }) => lazy.delete(local.name)),
  });
  const edits = [
    ...[...lazy].map(([name, id]) => [id, `${name},$make${name}=()=>${name}`]),
    ...uses.filter(({ name }) => lazy.has(name)).map((use) => [use, `(${use.name}??$make${use.name}())`]),
  ];
  return edits
    .sort(([a], [b]) => b.start - a.start)
    .reduce((text, [{ start, end }, added]) => text.slice(0, start) + added + text.slice(end), code);
}
