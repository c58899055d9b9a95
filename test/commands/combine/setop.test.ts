import { expect, it } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";

const FILES = {
  a: lines("k,v", "1,a", "1,again", "2,a", "3,a"),
  b: lines("v,k", "b,2", "b,3", "b,4", "b,4", "a,1"),
  c: lines("id", "3", "5"),
  empty: "",
};

function setop(command) {
  inFolder(FILES);
  return csvu(["setop", ...command.split(" ")]);
}

it.each([
  ["--union --compare-fields k:k:id a b c", 'k,v 1,a 2,a 3,a 4,b "",'],
  ["--op intersect --compare-fields k:k:id a b c", "k,v 3,a"],
  ["--diff --compare-fields k:id a c", "k,v 1,a 2,a"],
  ["--symdiff --compare-fields k a b", "k,v 4,b"],
  ["--symdiff --compare-fields k:k:id --result-fields v,id a b c", "v,id b, ,5"],
  ["--intersect a b", "k,v 1,a"],
  ["--intersect a empty", "k,v"],
  ["--union empty c", "id 3 5"],
])("%s", async (command, wanted) => {
  expect(await setop(command)).toMatchObject({ exit: 0, stdout: lines(...wanted.split(" ")) });
});

it("writes nothing for files without bytes", async () => {
  expect(await setop("--union empty empty")).toEqual({ exit: 0, stdout: "", stderr: "" });
});

it.each([
  ["--union a c", /c.*no field "k"/],
  ["a b", /--op/],
  ["--union --diff a b", /--union/],
  ["--union --result-fields nope a b", /no field "nope"/],
])("refuses %s", async (command, message) => {
  expect(await setop(command)).toMatchObject({ exit: 2, stderr: expect.stringMatching(message) });
});

it.each([
  ["--union", "Ann Bo Cy Di Ed"],
  ["--intersect", "Bo"],
  ["--diff", "Ann Cy Di"],
  ["--symdiff", "Ann Cy Di Ed"],
])("with %s, an empty key matches no other", async (operation, names) => {
  inFolder({ "a.csv": "mail,name\n,Ann\nb,Bo\n,Cy\nd,Di\n", "b.csv": "mail,name\n,Ed\nb,Bob\n" });
  const args = [operation, "--compare-fields", "mail", "--result-fields", "name", "a.csv", "b.csv"];
  expect((await csvu(["setop", ...args])).stdout).toBe(`name\n${names.replaceAll(" ", "\n")}\n`);
});
