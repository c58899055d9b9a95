import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

const latex = async (args: string[], ...rows: string[]) => (await csvu(["to-latex", ...args], lines(...rows))).stdout;
const specifiers = (text: string) => /\\begin\{tabular\}\{(.*)\}/.exec(text)[1];

test.each([
  [["1", "-20"], "r"],
  [["1.5", "+200", "n/a"], "S[table-format=-3.1]"],
  [[".25", " 3 "], "S[table-format=1.2]"],
  [["1.5", "1e5"], "r"],
  [["1.5", "$2"], "r"],
  [["1,5", "2"], "r"],
  [["1.5", "x"], "l"],
  [["NA", ""], "l"],
])("aligns %j as %s", async (cells, specifier) => {
  expect(specifiers(await latex([], "k;v", ...cells.map((cell) => `a;${cell}`)))).toBe(`l${specifier}`);
});

test("lets the last of many rows decide a type, also when they spill", async () => {
  const text = await latex(["--memory", "1"], "a,b", ...Array(3000).fill("1,1.5"), "2.25,x");
  expect(specifiers(text)).toBe("S[table-format=1.2]l");
  expect(text.match(/^1 & 1.5 /gm)).toHaveLength(3000);
});

test("does not round points that mark thousands", async () => {
  expect(await latex(["--decimal-mark", ",", "--digits", "1"], "a;b", "x;1.234")).toContain("x & 1.234 ");
});

test("rounds exactly, and counts the digits after rounding", async () => {
  const text = await latex(["--digits", "2"], "a,n", "9.995,1", "-0.001,2", "-,3", ",4");
  expect(specifiers(text)).toBe("S[table-format=2.2]r");
  expect(text).toContain(lines("10.00 & 1 \\\\", "0.00 & 2 \\\\", "{-} & 3 \\\\", " & 4 \\\\"));
});

test("rounds under --position and --command too", async () => {
  expect(await latex(["--digits", "0", "-p", "c"], "a,b", "-2.5,NA")).toContain("\n-3 & NA \\\\");
  expect(await latex(["--digits", "1", "--command", "\\x"], "a", "0.25")).toBe("\\x{0.3}\n");
});

test("keeps LaTeX from reading a row as an argument of the line break before it", async () => {
  expect(await latex([], "a", "[1]", "*", '"x\r\ny"')).toContain(lines("{[}1{]} \\\\", "{*} \\\\", "x y \\\\"));
});

test("splits into tabulars, and keeps the shading in step", async () => {
  const tabular = (...rows) => ["\\begin{tabular}{l}", "\\toprule", ...rows, "\\bottomrule", "\\end{tabular}"];
  expect(await latex(["-l", "2", "-c", "0"], "h", "a", "b", "c")).toBe(
    lines(
      "% \\usepackage{booktabs,colortbl}",
      ...tabular("h \\\\", "\\midrule", "a \\\\"),
      "\\newline",
      ...tabular("\\rowcolor[gray]{0} b \\\\", "c \\\\"),
    ),
  );
});

test("writes a header only if the input has one, unless told", async () => {
  const grid = (...args) => latex(["--style", "grid", "-z", ...args], "a", "b");
  const table = (...rows) => lines("\\begin{tabular}{|l|}", ...rows.map((row) => `${row}\\\\`), "\\end{tabular}");
  expect(await grid("--no-header", "-e", "-l", "2")).toBe(table("a", "b"));
  expect(await grid("--no-header", "--output-header")).toBe(table("field1", "a", "b"));
  expect(await grid("--no-output-header")).toBe(table("b"));
});

test("gives a longtable its caption once, and its header on every page", async () => {
  expect(await latex(["-tez", "--caption", "5%", "--label", "t_1"], "h", "a")).toContain(
    lines("\\caption{5\\%}\\label{t_1} \\\\", "h \\\\", "\\endfirsthead", "h \\\\", "\\endhead", "a \\\\"),
  );
});

test("warns of a document whose table passes the end of the page", async () => {
  const stderr = async (...args) => (await csvu(["to-latex", ...args], "a\n".repeat(70))).stderr;
  expect(await stderr("--document")).toContain("--longtable");
  expect([await stderr(), await stderr("--document", "-t"), await stderr("--document", "-l40")]).toEqual(["", "", ""]);
});

test.each([
  ["-p x", "give l, c or r"],
  ["-p lcr", "3 letters for 2 fields"],
  ["-r 5", "up to 4"],
  ["--command guest", "backslash"],
  ["--command \\x --caption T", "do not go together"],
  ["--raw a,z", 'no field "z"'],
  ["-n --to pdf", "does not write a whole document"],
  ["-s c", "no option -s"],
  ["--guess", "no option --guess"],
])("refuses %s", async (args, message) => {
  const result = await csvu(["to-latex", ...args.split(" ")], "a,b\n1,2\n");
  expect(result).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining(message) });
});
