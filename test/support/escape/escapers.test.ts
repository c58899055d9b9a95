import { expect, test } from "vitest";
import { escaperFor, escapeTypeOf } from "../../../src/support/escape/index.js";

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
  ["rtf", "{\\b}\n\té\uff21", "\\{\\\\b\\}\\line \\tab {\\uc1\\u233?}{\\uc1\\u-223?}"],
  ["vcard", "a;b,c\\\r\nTEL:1", "a\\;b\\,c\\\\\\nTEL:1"],
  ["none", `${PUNCTUATION}\r\n`, `${PUNCTUATION}\r\n`],
] as const)("%s writes %j as %j", (type, text, escaped) => {
  expect(escaperFor(type)(text)).toBe(escaped);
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
