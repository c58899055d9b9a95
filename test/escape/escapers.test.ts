import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { escaperFor, escapeTypeOf } from "../../src/escape/index.js";

const PUNCTUATION = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";

test.each([
  ["latex", "&%$#_{}", "\\&\\%\\$\\#\\_\\{\\}"],
  ["latex", "*[1] 2---3-4", "{*}{[}1{]} 2-{}-{}-3-4"],
  ["latex", "\\x^~", "\\textbackslash{}x\\textasciicircum{}\\textasciitilde{}"],
  ["latex", "<|>", "\\textless{}\\textbar{}\\textgreater{}"],
  ["latex", "a\r\nb\rc\fd-\0-", "a\\newline{}b\\newline{}c d-{}-"],
  ["html", "<a b='&amp;\"'>\r\n", "&lt;a b=&#39;&amp;amp;&quot;&#39;&gt;<br>"],
  ["xml", "<\n\u0001\t>", "&lt;\n\t&gt;"],
  ["markdown", "![a](b) <i>\n- c", "!\\[a\\](b) \\<i\\><br>- c"],
  ["markdown", " + a", " \\+ a"],
  ["markdown", "3) a", "3\\) a"],
  ["markdown", "---", "\\---"],
  ["markdown", "==", "\\=="],
  ["markdown", "    a", "&#32;   a"],
  ["markdown", "-1.5", "-1.5"],
  ["markdown", "1.5", "1.5"],
  ["typst", PUNCTUATION, [...PUNCTUATION].map((mark) => `\\${mark}`).join("")],
  ["typst", "é\r\nb\u2028c", "é\\ b\\ c"],
  ["shell", "", "''"],
  ["json", '"\\\n\u0001', '\\"\\\\\\n\\u0001'],
  ["none", `${PUNCTUATION}\r\n`, `${PUNCTUATION}\r\n`],
] as const)("%s writes %j as %j", (type, text, escaped) => {
  expect(escaperFor(type)(text)).toBe(escaped);
});

test("a shell reads its word back as the same text", () => {
  const text = `${PUNCTUATION} two\nlines`;
  expect(execFileSync("sh", ["-c", `printf %s ${escaperFor("shell")(text)}`], { encoding: "utf8" })).toBe(text);
  expect(() => escaperFor("shell")("a\0b")).toThrow("NUL");
});

test.each([
  ["a/b.TEX", "latex"],
  ["b.htm.liquid", "html"],
  ["b.svg", "xml"],
  ["b.liquid", "none"],
  ["a.md/b", "none"],
  ["b.constructor", "none"],
])("%s is escaped as %s", (path, type) => {
  expect(escapeTypeOf(path)).toBe(type);
});
