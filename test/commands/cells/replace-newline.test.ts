import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test("takes the replacement as plain text", async () => {
  expect(await csvu(["replace-newline", "--with", "$&"], 'a,b\n"x\r\ry",1\n')).toEqual({
    exit: 0,
    stdout: "a,b\nx$&y,1\n",
    stderr: "",
  });
});

test("can join the lines", async () => {
  expect(await csvu(["replace-newline", "--with-nothing"], 'a,b\n"x\ny",1\n')).toEqual({
    exit: 0,
    stdout: "a,b\nxy,1\n",
    stderr: "",
  });
});

test("refuses two replacements", async () => {
  expect(await csvu(["replace-newline", "--with", "-", "--with-space"], "a\n1\n")).toEqual({
    exit: 2,
    stdout: "",
    stderr: expect.stringMatching(/do not go together/),
  });
});
