import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { csvu, inFolder } from "../../../helpers/csvu.js";

const ESCAPE = ["--escape-char", "\\"];

it.each([
  ["spaces after quotes", '"a" ,"b" \n"1"  ,"2" \r\n"3","4" ', "a,b\n1,2\n3,4\n"],
  ["tabs after quotes", 'a,b,c\n"1"\t,"2,5"\t\t,x\n"3"\t,"4"\t,y\n', 'a,b,c\n1,"2,5",x\n3,4,y\n'],
  ["spaces on both sides of separators", '"a" ; "b"\n"1" ; "2"\n', "a,b\n1,2\n"],
  ["tildes", "a~b~c\nx~1,5~2\ny~3~4\n", 'a,b,c\nx,"1,5",2\ny,3,4\n'],
  ["single quotes", "'a';'b'\n'x;y';'it''s'\n'z';5\n", "a,b\nx;y,it's\nz,5\n"],
  ["single quotes with tildes", "'a'~'b'\n'x~y'~'1'\n", "a,b\nx~y,1\n"],
  ["NULs around lines", 'name,b\0\n\0\0xx,two\nyy,"four"\0\0\nzz,six\0\n\0\0', "name,b\nxx,two\nyy,four\nzz,six\n"],
  ["byte order marks", 'a,b\n\ufeffx,1\n\ufeff"y",2\n', "a,b\nx,1\ny,2\n"],
])("reads %s", async (_, input, stdout) => {
  expect(await csvu(["csv"], input)).toMatchObject({ stdout, stderr: "" });
});

it.each([
  "path\n~/a\n~/b\n",
  "range\n1~5\n2~6\n3~7\n",
  "key\na~b\nc~d\ne~f\n",
  "'a','b'\n'x','y'\n",
  "a,b\n'Tis,Rockin'\nx,y\n",
  'a,b\n"\0x","y\0"\n"\ufeffx",y\nx\0,\0y\n',
])("leaves %j as it is", async (text) => {
  expect(await csvu(["csv"], text)).toMatchObject({ stdout: text, stderr: "" });
});

it("drops padding far down a file, and counts no line of it as a row", async () => {
  const input = `a,b\n${"x,1\n".repeat(20_000)}\ufeffx,1\n\0,\0\n\0x,1\nx,1\0\n`;
  expect((await csvu(["count"], input)).stdout).toBe("20003\n");
  expect((await csvu(["groupby", "-g", "a", "-g", "b"], input)).stdout).toBe("a,b,count\nx,1,20003\n");
});

it("takes nothing for padding under --strict", async () => {
  expect((await csvu(["csv", "--strict"], "a,b\n\ufeffx,1\n")).stdout).toBe('a,b\n"\ufeffx",1\n');
  expect((await csvu(["csv", "--strict"], 'a,b\n"x" ,1\n')).stderr).toContain("text follows a closing quote");
});

it("reads escaped separators only under --escape-char", async () => {
  const input = "a,b\nBath\\,UK,1\nD:\\\\,\\\\host\\x\n\\,\\\\\\,,z\\\n";
  const stdout = 'a,b\n"Bath,UK",1\nD:\\,\\\\host\\x\n",\\,",z\\\n';
  expect((await csvu(["csv", ...ESCAPE], input)).stdout).toBe(stdout);
  expect((await csvu(["csv", ...ESCAPE, "--quote-char", ""], input)).stdout).toBe(stdout);
  expect((await csvu(["csv"], "a,b\nD:\\,7\n")).stdout).toBe("a,b\nD:\\,7\n");
});

describe("in place", () => {
  it.each([
    ['a,b,c\n"x" ,1,"y"\t\n', ["set", "--all", "-f", "b=2"], 'a,b,c\n"x" ,2,"y"\t\n'],
    ['a,b,c\n"x" ,k,m\n', ["select-fields", "-f", "c", "-f", "b"], "c,b\nm,k\n"],
    ["name,b\n\0\0xx,one\0\n\ufeffyy,one\n", ["set", "--all", "-f", "b=two"], "name,b\n\0\0xx,two\0\n\ufeffyy,two\n"],
    ["a~b\nx~1\n", ["set", "--all", "-f", "b=2"], "a~b\nx~2\n"],
    ["'a','b'\n'x,y','1'\n", ["set", "--all", "-f", "b=2"], "'a','b'\n'x,y','2'\n"],
    ["a,b\nx\\,y,1\n", ["set", "--all", "-f", "b=2", ...ESCAPE], "a,b\nx\\,y,2\n"],
    ["a,b\nx,y\\\n", ["select-fields", "-f", "b", "-f", "a", ...ESCAPE], 'b,a\n"y\\\\",x\n'],
  ])("%j keeps its spelling", async (before, command, after) => {
    inFolder({ "t.csv": before });
    expect(await csvu([...command, "--inplace", "t.csv"])).toMatchObject({ exit: 0 });
    expect(readFileSync("t.csv", "utf8")).toBe(after);
  });

  it("doubles the quotes when the edit removes what showed them to be single", async () => {
    inFolder({ "t.csv": "'a','b'\n'x,y','1'\n" });
    await csvu(["set", "--all", "-f", "a=z", "--inplace", "t.csv"]);
    expect((await csvu(["csv", "t.csv"])).stdout).toBe("a,b\nz,1\n");
  });
});
