import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { ROOT } from "../helpers/csvu.js";
import { pageText, pagesIn } from "../helpers/manual.js";

const markdown = new MarkdownIt({ html: true });
const tokensOf = (page: string) => markdown.parse(pageText(page), {});

/** The links that stay in the project, with paths from its root. */
function linksOf(page: string) {
  return tokensOf(page)
    .flatMap((token) => token.children ?? [])
    .map((token) => String(token.attrGet("href") ?? token.attrGet("src") ?? ""))
    .filter((target) => target !== "" && !/^\w+:/.test(target))
    .map((target) => {
      const [file, anchor] = decodeURI(target).split("#");
      return { target, path: file ? join(dirname(page), file) : page, anchor };
    });
}

function anchorsOf(page: string) {
  return tokensOf(page)
    .filter((_, at, tokens) => tokens[at - 1]?.type === "heading_open")
    .map(({ content }) =>
      content
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, "")
        .replaceAll(" ", "-"),
    );
}

test("every link leads to a file, and to a heading that it has", () => {
  const broken = pagesIn("", "docs", "docs/commands").flatMap((page) =>
    linksOf(page)
      .filter(({ path, anchor }) => !existsSync(join(ROOT, path)) || (anchor && !anchorsOf(path).includes(anchor)))
      .map(({ target }) => `${page}: ${target}`),
  );
  expect(broken).toEqual([]);
});

test("the README links to every page", () => {
  const linked = linksOf("README.md").map(({ path }) => path);
  const pages = [...pagesIn("docs"), "docs/commands/README.md", "CONTRIBUTING.md"];
  expect(pages.filter((page) => !linked.includes(page))).toEqual([]);
});
