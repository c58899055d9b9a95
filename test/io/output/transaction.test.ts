import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { StagedFile } from "../../../src/io/output/staged-file.js";
import { Transaction } from "../../../src/io/output/transaction.js";
import { inFolder } from "../../helpers/csvu.js";
import { listing, read } from "../../helpers/files.js";

test("a change that fails undoes the changes before it", async () => {
  inFolder({ "old.csv": "old" });
  const transaction = new Transaction();
  const files = ["old.csv", "new.csv", "taken.csv"].map(
    (name) => new StagedFile(name, { overwrite: name === "old.csv", blocking: true }),
  );
  for (const file of files) {
    await file.write(Buffer.from("ours"));
    await file.commit();
    transaction.add(file);
  }
  writeFileSync("taken.csv", "theirs");
  await expect(transaction.commit()).rejects.toThrow("the file exists");
  for (const file of files) file.abort();
  expect(listing().map((name) => [name, read(name)])).toEqual([
    ["old.csv", "old"],
    ["taken.csv", "theirs"],
  ]);
});
