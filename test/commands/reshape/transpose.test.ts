import { expect, it } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

it.each([
  ["a header alone", [], "a,b\n", "a\nb\n"],
  ["no bytes", [], "", ""],
  ["no header", ["--no-header"], "1,2\n3,4\n", "1,3\n2,4\n"],
  ["a short row", [], "a,b\n1,2\n3\n", '"a","1","3"\nb,2,\n'],
  ["an empty column", [], "a,,c\n1,,3\n", '"a","1"\n"",\nc,3\n'],
])("transposes %s", async (_, args, input, stdout) => {
  expect(await csvu(["transpose", ...args], input)).toMatchObject({ exit: 0, stdout });
});

it.each([255, 256, 700])("is its own inverse with %i rows", async (length) => {
  const input = lines("a,b", ...Array.from({ length }, (_, n) => `${n},"x""\n${n}"`));
  const once = await csvu(["transpose"], input, { batchRows: 1 });
  expect(once.stdout).toMatch(/^a,0,1,2,/);
  expect((await csvu(["transpose"], once.stdout)).stdout).toBe(input);
});
