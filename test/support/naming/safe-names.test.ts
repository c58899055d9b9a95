import { expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";
import { listing } from "../../helpers/files.js";

test("spaces at the ends of a cell stay out of a file's name", async () => {
  const input = "name,n\nAnn ,1\nAnn,2\n .x\u00a0,3\n ,4\n";
  inFolder();
  await csvu(["merge", "--text", "[[n]]", "--output-pattern", "[[name]].txt"], input);
  expect(listing()).toEqual(["Ann.txt", "Ann_2.txt", "_.txt", "_x.txt"]);
  inFolder();
  await csvu(["split", "-g", "name,n", "--prefix", "p"], input);
  expect(listing()).toEqual(["pAnn_1.csv", "pAnn_2.csv", "p_4.csv", "p_x_3.csv"]);
});
