import { expect, test } from "vitest";
import { convertFrom } from "../../../helpers/formats.js";
import { refused, printed } from "../../../helpers/results.js";

test("takes a run of tabs for one, and quotes for text", async () => {
  expect(await convertFrom("tabs", 'a\t\tb\t\n\n"x\t\t\ty\n\t\tz\n')).toEqual(printed('a,b\n"""x",y\n,z\n'));
  expect(await convertFrom("tabs", "1 \t\t2\n", "--no-header", "--trim")).toEqual(printed("1,2\n"));
});

test("treats ragged rows as CSV does", async () => {
  const [short, long] = ["a\tb\n1\n", "a\tb\n1\t2\t3\n"];
  const padded = await convertFrom("tabs", short);
  expect(padded).toEqual({ exit: 0, stdout: "a,b\n1,\n", stderr: expect.stringContaining("stdin:2: warning") });
  expect(await convertFrom("tabs", short, "--strict")).toEqual(refused("stdin:2: the record has 1 cell"));
  expect(await convertFrom("tabs", long)).toEqual(refused("stdin:2: the record has 3 cells"));
  expect((await convertFrom("tabs", long, "--lenient")).stdout).toBe("a,b\n1,2\t3\n");
});
