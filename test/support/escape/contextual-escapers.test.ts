import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { parse as parseCsv } from "csv-parse/sync";
import { expect, test } from "vitest";
import { parse as parseYaml } from "yaml";
import type { EscapeType } from "../../../src/support/escape/index.js";
import { CONTEXTUAL_ESCAPERS } from "../../../src/support/escape/contextual-escapers.js";
import { csvu, inFolder } from "../../helpers/csvu.js";

const PUNCTUATION = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
const VALUES = [
  PUNCTUATION,
  ...PUNCTUATION,
  "a\nb: c",
  "$(echo x) `echo y` ${z}",
  "no",
  "007",
  "a, b",
  "x */ y",
  "é\t",
];

/** Each § is the value. */
const place = (type: EscapeType, text: string, value: string) =>
  CONTEXTUAL_ESCAPERS[type]!({ text, mark: "§", next: () => value });

test.each([
  ["csv", '§,"§",<§>\n', (text: string) => parseCsv(text)[0]],
  ["csv", '§;"§";<§>\n', (text: string) => parseCsv(text, { delimiter: ";" })[0]],
  ["tsv", '§\t"§"\t<§>\n', (text: string) => parseCsv(text, { delimiter: "\t" })[0]],
  ["json", '[§, "§", "<§>"]', JSON.parse],
  ["javascript", "/'/; // §\n/* § */ [§, `${'§'}`, `<§>`]", (text: string) => [...runInNewContext(text)]],
  ["yaml", "# it's §\n- § # §\n- '§'\n- <§>\n", parseYaml],
  ["yaml", '[§, "§", <§>]\n', parseYaml],
  ["yaml", "a: §\nb: |-\n  §\nc: |-\n    <§>\n", (text: string) => Object.values(parseYaml(text))],
] as const)("%s reads each value in %j back as it was", (type, text, read) => {
  for (const value of VALUES) expect(read(place(type, text, value))).toEqual([value, value, `<${value}>`]);
});

test("a shell reads each value back as it was, in any quotes", () => {
  const script = `# it's §\nprintf '%s\\n' § '§' "§" "$(printf %s "§")" "\\$§"\ncat <<END\n§\nEND\ncat <<'END'\n§\nEND\n`;
  const printed = execFileSync("sh", { input: VALUES.map((value) => place("shell", script, value)).join("") });
  expect(String(printed)).toBe(VALUES.map((v) => `${[v, v, v, v, `$${v}`, v, v].join("\n")}\n`).join(""));
});

test.each([
  ["sql", `'§', "§", § -- §`, "a'\"\n", `'a''"\n', "a'""\n", 'a''"\n' -- a'" `],
  ["sql", "§, 1-§, '§'", "-5", "-5, 1- -5, '-5'"],
  ["sql", "§, '§'", "", "NULL, ''"],
  ["sql", "§, t_§", "007", "'007', t_007"],
  ["sql", "E'§', [§], $$§$$", "\\']", "E'\\\\'']', [\\']]], $$\\']$$"],
  ["json", '{"n": §, "s": "§"}', "1.50", '{"n": 1.50, "s": "1.50"}'],
  ["json", "§", 'a"', 'a\\"'],
  ["python", "§, '§', f'§' # §", "{'\n", `"{'\\n", '{\\u0027\\n', f'{{\\u0027\\n' # {' `],
  ["toml", `a = §\nb = "§"`, 'x"\n', `a = "x\\"\\n"\nb = "x\\"\\n"`],
  ["yaml", "a: §\nb: Dear §", "Ann", "a: Ann\nb: Dear Ann"],
] as const)("%s fills %j with %j", (type, text, value, document) => {
  expect(place(type, text, value)).toBe(document);
});

test.each([
  ["sql", "t_§", "a; DROP"],
  ["sql", "(§)", "1,5"],
  ["sql", "DO $$ SELECT '§' $$", "a$$b"],
  ["shell", "cat <<END\n§\nEND", "a\nEND\nb"],
  ["shell", '"$§"', "(echo)"],
  ["shell", '"\\§"', "$x"],
  ["shell", "$((§ + 1))", "a[0]"],
  ["shell", "§", "a\0b"],
  ["toml", "a = '§'", "'"],
  ["python", "r'§'", "a\\"],
] as const)("%s refuses to fill %j with %j", (type, text, value) => {
  expect(() => place(type, text, value)).toThrow(/cannot be escaped|NUL/);
});

test("captured, repeated and raw values keep their places", async () => {
  inFolder({
    "t.sql":
      "{% capture c %}'{{ a }}'{% endcapture %}\n-- begin repeat\n{{ c }} {{ b }} {{ b | raw }}\n-- end repeat\n",
  });
  expect((await csvu(["merge", "t.sql"], "a,b\no',x\no',y\n")).stdout).toBe("\n'o''' 'x' x\n'o''' 'y' y\n");
});

test.each([
  [["-o", "x.html"], "x.html", "&lt;&amp;\n"],
  [["--output-pattern", "[[_number]].html", "-o", "list.txt"], "1.html", "&lt;&amp;\n"],
  [["-o", "x.tex"], "x.tex", "\\textless{}\\&\n"],
  [["--output-dir", ".", "-o", "list.txt"], "document-1.txt", "<&\n"],
  [["-o", "x.html", "--escape", "none"], "x.html", "<&\n"],
])("a template with no format is escaped for the destination of %j", async (args, path, content) => {
  inFolder({});
  expect(await csvu(["merge", "--text", "{{ a }}", ...args], "a,b\n<&,1\n")).toMatchObject({ exit: 0, stderr: "" });
  expect(readFileSync(path, "utf8")).toBe(content);
});

test("a value in a page's script reads back as it was, and cannot end the script", () => {
  for (const value of [...VALUES, "</script><!--"]) {
    const page = place("html", `<script>["§", '§', \`§\`] // §\n</script>`, value);
    const code = page.slice("<script>".length, page.indexOf("</script"));
    expect([...runInNewContext(code)]).toEqual([value, value, value]);
    expect(code).not.toContain("<!--");
  }
});

test.each([
  ["<p class=§ id=a§>§", "a b=c", '<p class="a b=c" id="aa b=c">a b=c'],
  ["<p title='§'>§", "it's\nx", "<p title='it&#39;s\nx'>it&#39;s<br>x"],
  [`<a onclick="f('§')">`, "');g('", '<a onclick="f(&#39;\\u0027);g(\\u0027&#39;)">'],
  ["<style>p{color:§}</style>", "red}a{", "<style>p{color:red\\7d a\\7b }</style>"],
  ["<!-- <script> -->1 < 2 <§>", "img src=x", "<!-- <script> -->1 < 2 <&#105;mg src=x>"],
  ["<§>", "script", "<&#115;cript>"],
  ["<h§ §>", "2", "<h2 2>"],
])("in HTML, %s takes %j", (text, value, page) => {
  expect(place("html", text, value)).toBe(page);
});

test.each([
  ["<input §>", "onfocus=f()"],
  ['<a href="§">', " Java\tScript:f()"],
])("in HTML, %s refuses %j", (text, value) => {
  expect(() => place("html", text, value)).toThrow("cannot be escaped");
});

test("JSON cannot end a page's script", async () => {
  const args = ["merge", "--escape", "html", "--text", "<script>f({{ a | json }})</script>{{ a | escape_once }}"];
  inFolder({ "t.csv": "a\n</script>\n" });
  expect((await csvu([...args, "t.csv"])).stdout).toBe('<script>f("\\u003c/script>")</script>&lt;/script&gt;\n');
});

test.each([
  ["'§'", "a\\"],
  ["§", "a\\'; DROP TABLE t; --"],
  ['"§"', 'a\\\\\\"'],
  ["'C:\\§'", "'"],
  ["'C:\\§'", ""],
  ["DELIMITER $$ SELECT '§' $$", "a\\"],
])("SQL of no dialect refuses to fill %j with %j, which would end the string in MySQL", (text, value) => {
  expect(() => place("sql", text, value)).toThrow(/backslash would escape the quote/);
});

test.each([
  [[], "'[[a]]', [[a]]", "C:\\x\\\\'", "'C:\\x\\\\''', 'C:\\x\\\\'''"],
  [["--sql-dialect", "sqlite"], "'[[a]]', [[a]]", "\\'\\", "'\\''\\', '\\''\\'"],
  [["--sql-dialect", "mysql"], "'\\'[[a]]', [[a]], `[[a]]`", "'\\", "'\\'''\\\\', '''\\\\', `'\\`"],
  [["--sql-dialect", "mysql"], "# it's [[a]]", '"a\nb"', "# it's a b"],
])("SQL with %j fills %j with %j", async (options, text, cell, document) => {
  const { stdout } = await csvu(["merge", "--escape", "sql", "--text", text, ...options], `a,b\n${cell},1\n`);
  expect(stdout).toBe(`${document}\n`);
});
