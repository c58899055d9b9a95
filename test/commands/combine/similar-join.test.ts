import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";

function join(left, right, args) {
  inFolder({ "l.csv": lines(...left), "r.csv": lines(...right) });
  return csvu(["join", "l.csv", "r.csv", ...args.split(" ")]);
}

test("sets case, accents, space and punctuation aside, and matches no cell of only space", async () => {
  const { stdout } = await join(
    ["a", "Côte d’Ivoire", '"  "'],
    ["b", '"  "', "COTEDIVOIRE"],
    "--similar a=b --how full",
  );
  expect(stdout).toBe(lines("a,b,similarity", "Côte d’Ivoire,COTEDIVOIRE,1", "  ,,", ",  ,"));
});

test("gives the closest pair first with --once, with the digits of the function", async () => {
  const { stdout } = await join(["a", "axxxxxxxxx", "abcxxxxxxx"], ["b", "abcdefghij"], "--similar a=b:0.1 --once");
  expect(stdout).toBe(lines("a,b,similarity", "abcxxxxxxx,abcdefghij,0.3"));
});

test("keeps to the key of --on, whether it has few texts or many", async () => {
  const others = Array.from({ length: 30 }, (_, at) => `big,${at}`);
  const right = ["k,b", "small,Smith", ...others, "big,Smith", "big,smith"];
  const { stdout } = await join(["k,a", "small,Smyth", "big,Smyth"], right, "--on k --similar a=b:0.6");
  expect(stdout).toBe(lines("k,a,b,similarity", "small,Smyth,Smith,0.8", "big,Smyth,Smith,0.8", "big,Smyth,smith,0.8"));
});

test("refuses a similarity above 1, but takes a field whose name looks like one", async () => {
  expect((await join(["a", "x"], ["a", "x"], "--similar a:80")).stderr).toContain("from 0 to 1");
  expect((await join(["a:80", "x"], ["a:80", "x"], "--similar a:80")).stdout).toContain("x,x,1");
});
