import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test("counts a space and a zero as content", async () => {
  expect(await csvu(["grep-nonblank"], 'a,b\n"",\n" ",x\n0,\n," "\n')).toEqual({
    exit: 0,
    stdout: "a,b\n ,x\n0,\n, \n",
    stderr: "",
  });
});
