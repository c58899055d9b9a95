// Collects the strings in the source, so that a test can check every hint.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "./csvu.js";

/** The text of a string in the source, with … for what is filled in. */
function textOf(node) {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (!ts.isTemplateExpression(node)) return undefined;
  return node.head.text + node.templateSpans.map(({ literal }) => `…${literal.text}`).join("");
}

/** Every string in the source with more than one word. Hints reach errors in too many ways to pick them out. */
export function sentencesInSource() {
  const paths = readdirSync(join(ROOT, "src"), { recursive: true, encoding: "utf8" });
  return paths
    .filter((path) => path.endsWith(".ts") && !/^generated|assembly|\/page\//.test(path))
    .flatMap((path) => {
      const found = [];
      const visit = (node) => {
        const text = textOf(node);
        if (text?.includes(" ")) found.push({ path, text });
        ts.forEachChild(node, visit);
      };
      visit(ts.createSourceFile(path, readFileSync(join(ROOT, "src", path), "utf8"), ts.ScriptTarget.Latest));
      return found;
    });
}
