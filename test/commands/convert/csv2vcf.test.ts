import { expect, test } from "vitest";
import { csvu } from "../../support/csvu.js";

test("a cell cannot start a property or a part of the name", async () => {
  const { stdout } = await csvu(["csv2vcf"], 'name,mail\n"A;B, C\\D","x\r\nEND:VCARD"\n');
  expect(stdout.split("\r\n").slice(2, -2)).toEqual([
    "FN:A\\;B\\, C\\\\D",
    "N:C\\\\D;A\\;B\\,;;;",
    "EMAIL:x\\nEND:VCARD",
  ]);
});

test("folds at 75 bytes, between characters", async () => {
  const name = "é😀".repeat(40);
  const { stdout } = await csvu(["csv2vcf"], `name,id\n${name},1\n`);
  expect(Math.max(...stdout.split("\r\n").map((line) => Buffer.byteLength(line)))).toBe(75);
  expect(stdout.replaceAll("\r\n ", "")).toContain(`FN:${name}\r\nN:${name};;;;\r\n`);
});

test("takes the first field that fits, unless one is named", async () => {
  const input = "NAMA,Tel,Mobile\nBo,1,2\n";
  expect((await csvu(["csv2vcf"], input)).stdout).toContain("CELL:1\r");
  expect((await csvu(["csv2vcf", "--cell-vcf-field", "Mobile"], input)).stdout).toContain("CELL:2\r");
});

test("needs a field of names, and warns of an empty one", async () => {
  expect(await csvu(["csv2vcf"], "a,b\n1,2\n")).toMatchObject({
    exit: 2,
    stderr: expect.stringContaining("--name-vcf-field"),
  });
  expect((await csvu(["csv2vcf"], "name,b\n,2\n")).stderr).toContain("stdin:2: warning: a card has no name");
});
