import { expect, test } from "vitest";
import { convertFrom } from "../../../helpers/formats.js";
import { refused, printed } from "../../../helpers/results.js";

test.each([
  ["@A\n{k,\n% old\nT = { x\n\t{Y} 5% }}", "x {Y} 5%"],
  ['@STRING(S = "x ")@a(k, t = s # {y)} # ")" # z,)', "x y))z"],
  ['me@host (Ida)\n% @a{old, t=1}\n@comment{@a{no}}@preamble{"p"}@a{k,t="{"}@b{c}"}', '"{""}@b{c}"'],
])("reads %j", async (input, cell) => {
  expect(await convertFrom("bibtex", input)).toEqual(printed(`entrytype,citekey,t\na,k,${cell}\n`));
});

test("keeps both values of a repeated name, with a warning", async () => {
  expect(await convertFrom("bibtex", "@a{j}\n@a{k,t=1,\nT=2}")).toEqual({
    exit: 0,
    stdout: "entrytype,citekey,t,t\na,j,,\na,k,1,2\n",
    stderr: expect.stringContaining('stdin:3: warning: "t" repeats'),
  });
});

test("warns of text that has no entry", async () => {
  expect((await convertFrom("bibtex", "a,b\n")).stderr).toContain("there is no entry");
});

test.each([
  ["\n@a{k, t={x}\n@a{j}", ':2: the bracket after "a" is never closed'],
  ["@a{k,\nt={x}\nu=1}", ':3: expected a comma after "t"'],
  ["@a{t={x}}", ":1: expected a comma after the key"],
  ['@a{k,\nt="x}', ":2: a value is never closed"],
  ["@a{k,t=}", ":1: expected a value"],
  ["@a{k,t}", ":1: expected a name and ="],
  [`@string{s="x"}\n${"@string{s=s#s}".repeat(20)}`, ":2: a record is longer"],
])("refuses %j", async (input, message) => {
  expect(await convertFrom("bibtex", input, "--max-record-size", "1K")).toEqual(refused(message));
});
