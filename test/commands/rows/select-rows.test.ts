import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test("takes nested ranges once, in file order", async () => {
  expect(await csvu(["select-rows", "--data-row", "9, 2-3,1-4"], "n\n1\n2\n3\n4\n5\n")).toEqual({
    exit: 0,
    stdout: "n\n1\n2\n3\n4\n",
    stderr: "",
  });
});

test("gives only the header for row 1 of --row-spec", async () => {
  expect(await csvu(["select-rows", "--row-spec", "1"], "n\n1\n2\n3\n4\n5\n")).toEqual({
    exit: 0,
    stdout: "n\n",
    stderr: "",
  });
});

test("counts no header where there is none", async () => {
  expect(await csvu(["select-rows", "--no-header", "--row-spec", "2"], "7\n8\n")).toEqual({
    exit: 0,
    stdout: "8\n",
    stderr: "",
  });
});

test("does not report a fault below the last wanted row", async () => {
  expect(await csvu(["select-rows", "--data-row", "1"], "a,b\n1,2\n3,4\n5,6,7\n")).toEqual({
    exit: 0,
    stdout: "a,b\n1,2\n",
    stderr: "",
  });
});

test.each(["0", "3-1", "1,,2", "x", "2-"])("refuses the list %s", async (list) => {
  expect(await csvu(["select-rows", "--data-row", list], "n\n1\n")).toMatchObject({
    exit: 2,
    stderr: expect.stringContaining("--data-row cannot hold"),
  });
});
