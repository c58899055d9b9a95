import { readFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { TempFile } from "../../../src/core/spill/index.js";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";
import { SeededRandom } from "../../helpers/seeded-random.js";

const CELLS = ["", "007", "1.50", "NA", "é😀", '"a,b"', '"say ""hi"""', '"two\nlines"'];

afterEach(() => vi.restoreAllMocks());

test("unpivot undoes pivot on a complete table", async () => {
  const random = new SeededRandom("pivot");
  for (let round = 0; round < 40; round++) {
    const some = (choices) => [...new Set([random.pick(choices), ...random.some(6, () => random.pick(choices))])];
    const columns = some(CELLS.slice(1));
    const keys = some(CELLS).flatMap((a) => some(CELLS).map((b) => `${a},${b}`));
    const long = lines(
      "a,b,field,value",
      ...keys.flatMap((key) => columns.map((c) => `${key},${c},${random.pick(CELLS)}`)),
    );
    const back = await csvu("pivot --column field -f value then unpivot -g a -g b".split(" "), long);
    expect(back).toMatchObject({ exit: 0, stdout: long });
  }
});

test.each([
  "pivot --column c -g k -g n -f v",
  "pivot --column c -g k -a sum:n",
  "pivot --column c -g k -a list:v",
  "fill-down -g k",
  "select-fields -f k -f v then implode -f v",
  "split-field -f v --sep ,",
])("%s gives the same when it spills", async (command) => {
  const random = new SeededRandom(command);
  const rows = Array.from(
    { length: 5000 },
    (_, n) => `${"k".repeat(100)}${random.below(2400)},c${random.below(5)},${n},${random.pick(CELLS)}`,
  );
  const input = lines("k,c,n,v", ...rows);
  const inMemory = await csvu(command.split(" "), input);
  expect(inMemory.exit).toBe(0);
  const write = vi.spyOn(TempFile.prototype, "write");
  expect(await csvu([...command.split(" "), "--memory", "16K"], input)).toEqual(inMemory);
  expect(write).toHaveBeenCalled();
});

const SAVED = '"k";v\r\n"a";1,5\r\n\r\n"b";\r\n"a";"2,25"';

test.each([
  ["rename -f k=v -f v=k", 'v;"k"\r\n"a";1,5\r\n\r\n"b";\r\n"a";"2,25"'],
  ["replace --find 25 --with 75", '"k";v\r\n"a";1,5\r\n\r\n"b";\r\n"a";"2,75"'],
  ["reformat -f v --number 0,00", '"k";v\r\n"a";1,50\r\n\r\n"b";\r\n"a";"2,25"'],
  ["fill-down", '"k";v\r\n"a";1,5\r\n\r\n"b";1,5\r\n"a";"2,25"'],
  ["explode -f v --sep ,", '"k";v\r\n"a";1\r\n"a";5\r\n\r\n"b";\r\n"a";"2"\r\n"a";"25"'],
  ["implode -f v --sep +", '"k";v\r\n"a";1,5+2,25\r\n\r\n"b";\r\n'],
  ["split-field -f v --sep ,", '"k";v_1;v_2\r\n"a";1;5\r\n\r\n"b";;\r\n"a";"2";25'],
  ["pivot --column k -a sum:v", '"a";b\r\n3,75;0\r\n\r\n'],
])("%s in place changes no more than it must", async (command, edited) => {
  inFolder({ "in.csv": SAVED });
  expect(await csvu([...command.split(" "), "in.csv", "--inplace"])).toMatchObject({ exit: 0 });
  expect(readFileSync("in.csv", "utf8")).toBe(edited);
});
