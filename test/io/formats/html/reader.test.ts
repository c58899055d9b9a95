import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../../helpers/csvu.js";
import { zip } from "../../../helpers/office.js";

const HEAD = "<table><tr><th>a<th>b";
const read = (page: string | Uint8Array, ...args: string[]) => csvu(["convert", "--from", "html", ...args], page);

test.each([
  ["end tags that are left out or stray", "<tr><td><b>x<td>y</div></b><tr><td>z<td>w", ["x,y", "z,w"]],
  ["entities and white space", "<tr><td>\n x &amp;\n <i>y</i>&eacute; <td>&nbsp;", ["x & yé,"]],
  ["line breaks", "<tr><td>x <br> y<td><p>z</p><p>w</p>", ['"x\ny","z\nw"']],
  ["scripts and comments", "<tr><td>x<script>'<td>'</script><!-- <td> --><td>y", ["x,y"]],
  ["spans", "<tr><td rowspan=2>x<td>y<tr><td>z<tr><td colspan=2>w", ["x,y", ",z", "w,"]],
  [
    "a span that outlasts its section",
    "<tbody><tr><td rowspan=0>x<td>y<tr><td>z<tbody><tr><td>v<td>w",
    ["x,y", ",z", "v,w"],
  ],
  ["huge spans", "<tr><td>x<td colspan=999999999 rowspan=999999999>y<tr><td>z", ["x,y", "z,"]],
  ["a footer before the body", "<tfoot><tr><td>z<td>w<tbody><tr><td>x<td>y", ["x,y", "z,w"]],
  ["a table in a cell", "<tr><td><table><tr><td>p<td>q</table><td>y", ["p q,y"]],
])("reads %s", async (_, rows, expected) => {
  expect(await read(`${HEAD}${rows}</table>`)).toMatchObject({ exit: 0, stdout: lines("a,b", ...expected) });
});

test("tags and entities may cross the pieces in which a page is read", async () => {
  const { stdout } = await read(
    `${HEAD}${'<tr><td class="long">x&amp;y<!-- c --><td colspan="1">z '.repeat(3000)}</table>`,
  );
  expect(stdout).toBe(`a,b\n${"x&y,z\n".repeat(3000)}`);
});

test("picks a table by its number", async () => {
  inFolder({ "p.html": `${HEAD}</table><table><tr><th>c<tr><td>1</table>`, "none.html": "<p>Not found" });
  expect((await csvu(["convert", "p.html"])).stderr).toMatch(/first of 2 tables/);
  expect(await csvu(["convert", "p.html:2"])).toEqual({ exit: 0, stdout: "c\n1\n", stderr: "" });
  expect((await csvu(["convert", "p.html:3"])).stderr).toMatch(/no table 3.*2 tables/);
  expect((await csvu(["convert", "p.html", "-O", "-o", "p.html"])).stderr).toMatch(/would lose/);
  expect((await csvu(["convert", "none.html"])).stderr).toMatch(/has no table/);
});

test("warns of a header of two rows, which --header-rows joins", async () => {
  const page = "<table><thead><tr><th rowspan=2>a<th colspan=2>b<tr><th>c<th>d<tbody><tr><td>x<td>y<td>z</table>";
  expect((await read(page)).stderr).toMatch(/--header-rows 2/);
  expect(await read(page, "--header-rows", "2")).toEqual({ exit: 0, stdout: "a,b c,b d\nx,y,z\n", stderr: "" });
});

test("uses the page's charset", async () => {
  const page = Buffer.from(`<meta charset="koi8-r">${HEAD}<tr><td>\xc4<td>y</table>`, "latin1");
  expect(await read(page)).toEqual({ exit: 0, stdout: "a,b\nд,y\n", stderr: "" });
});

test("reads a page named .xls, with a title and the numbers of its country", async () => {
  const page = "<table><tr><td colspan=2>Stock<tr><td>item<td>kg<tr><td>tea<td>1,5<tr><td>jam<td>2,25</table>";
  inFolder({ "a.xls": page, "b.xls": Buffer.from(`\ufeff${page}`, "utf16le") });
  for (const name of ["a.xls", "b.xls"])
    expect((await csvu(["sum", "-f", "kg", name, "--to", "jsonl"])).stdout).toBe('{"kg":3.75}\n');
  expect((await csvu(["convert", "--inplace", "a.xls"])).stderr).toMatch(/with -o/);
});

test("warns of a page that is cut short, and limits the width", async () => {
  expect((await read(`${HEAD}<tr><td>x`)).stderr).toMatch(/cut short/);
  expect((await read(`<table><tr>${"<td colspan=1000>x".repeat(5000)}`)).stderr).toMatch(/--max-fields/);
});

test("a page does not count beside a table in an archive", async () => {
  expect((await csvu(["convert"], zip({ "a.csv": "a\n1\n", "about.html": HEAD }))).stdout).toBe("a\n1\n");
});

test("reads back what to-html writes, unless the table lacks rows", async () => {
  const table = lines("a,b", ' x  <y>,"p\nq"', "z,");
  expect(await read((await csvu(["to-html"], table)).stdout)).toEqual({ exit: 0, stdout: table, stderr: "" });
  const long = await csvu(["to-html"], `a\n${"x\n".repeat(1001)}`);
  expect(await read(long.stdout)).toMatchObject({ exit: 2, stderr: expect.stringMatching(/only its first rows/) });
});

test("CSV that is named like a page is read as CSV", async () => {
  inFolder({ "saved.html": "a,b\n1,<b>x</b>\n" });
  expect(await csvu(["convert", "saved.html"])).toMatchObject({ exit: 0, stdout: "a,b\n1,<b>x</b>\n" });
});
