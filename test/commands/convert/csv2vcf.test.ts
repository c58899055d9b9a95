import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test("a cell cannot start a property or a part of the name", async () => {
  const { stdout } = await csvu(["csv2vcf"], 'name,mail\n"A;B, C\\D, E","x\r\nEND:VCARD"\n');
  expect(stdout.split("\r\n").slice(2, -2)).toEqual([
    "FN:A\\;B\\, C\\\\D\\, E",
    "N:E;A\\;B\\, C\\\\D\\,;;;",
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

test.each([
  ["Company name,First name,Last name", "Acme,Ann,van Berg", "Ann van Berg", "van Berg;Ann;;;"],
  ["username,givenName,middle_name,SURNAME", "ab,Ann,M,Berg", "Ann M Berg", "Berg;Ann;M;;"],
  ["Name,Surname", "Ann,Berg", "Ann Berg", "Berg;Ann;;;"],
  ["Name,First name", "Ann Berg,Ann", "Ann Berg", "Berg;Ann;;;"],
  ["File name,Guest name", 'x,"Okafor, Ada"', "Ada Okafor", "Okafor;Ada;;;"],
  ["id,name", '1,"Sam Lee, Jr."', "Sam Lee\\, Jr.", "Lee;Sam;;;Jr."],
])("finds the name in %s", async (header, row, full, parts) => {
  expect((await csvu(["csv2vcf"], `${header}\n${row}\n`)).stdout).toContain(`FN:${full}\r\nN:${parts}\r\n`);
});

test("chooses fields by whole words, and names them", async () => {
  const input = "name,Hotel,Cancelled,Mailing list,Phone 1 - Type,Phone 1 - Value,E-Mail\nBo,a,b,c,d,555,b@x\n";
  const { stdout, stderr } = await csvu(["csv2vcf"], input);
  expect(stdout).toContain("EMAIL:b@x\r\nTEL;TYPE=CELL:555\r\n");
  expect(stderr).toContain('the name from "name", the address from "E-Mail", the number from "Phone 1 - Value"');
});
