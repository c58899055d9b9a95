import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

const select = (args, header = "id,q1,q2,note") => csvu(["select-fields", ...args], `${header}\n1,2,3,4\n`);

test.each([
  ["-f note -f id -f note", "note,id\n4,1\n"],
  ["-f q2 -a", "q2,id,q1,note\n3,1,2,4\n"],
  ["-F q1", "id,q2,note\n1,3,4\n"],
  ["--exclude-field-pat ^q", "id,note\n1,4\n"],
  ["-f q2 -a --exclude-field-pat ^q", "q2,id,note\n3,1,4\n"],
  ["-f q2 -a -A", "q2\n3\n"],
  ["-f id -f q1 -F id", "q1\n2\n"],
  ["-f gone -f id -F lost --ignore-unknown-fields", "id\n1\n"],
  ["--field-pat ^q --show-selected-fields", "q1\nq2\n"],
])("%s", async (args, stdout) => {
  expect(await select(args.split(" "))).toEqual({ exit: 0, stdout, stderr: "" });
});

test.each([
  ["the exact name", "A", "a,A,b,c", "2"],
  ["another case and spacing", "unit price", "a,Unit\u00a0Price ,b,c", "2"],
  ["another Unicode form", "cafe\u0301", "a,b,caf\u00e9,c", "3"],
  ["a name before a number", "1", "a,b,c,1", "4"],
  ["a number", "2", "a,a,b,c", "2"],
])("finds a field by %s", async (_, name, header, cell) => {
  expect((await select(["-f", name], header)).stdout.split("\n")[1]).toBe(cell);
});

test.each([
  ["", "no field is chosen"],
  ["--field-pat ^z", "choose no field"],
  ["--field-pat (", "is not a regular expression"],
  ["-f a", "name one by its number: 1 or 3"],
  ["-f 0", 'no field "0"'],
  ["-f 5", 'no field "5"'],
  ["-F noet", 'did you mean "note"?'],
])("refuses '%s'", async (args, message) => {
  const result = await select(args.split(" ").filter(Boolean), "a,id,a,note");
  expect(result).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining(message) });
});
