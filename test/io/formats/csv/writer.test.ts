import { stringify } from "csv-stringify/sync";
import { describe, expect, it } from "vitest";
import { csvu } from "../../../helpers/csvu.js";

describe("the kernel writes cells as csv-stringify does, with a special byte at each place", () => {
  const rows = [["id", "unused", "text"]];
  for (const special of ["", ",", '"', "\n"]) {
    for (let before = 0; before <= 120; before++) {
      for (const after of [0, 1, 50])
        rows.push([`${rows.length}`, "u", "a".repeat(before) + special + "b".repeat(after)]);
    }
  }
  const input = stringify(rows, { quoted: true });

  it("a batch at once, past the end of its buffer", async () => {
    const { stdout } = await csvu(["select-fields", "-f", "text", "-f", "id"], input);
    expect(stdout).toBe(stringify(rows.map(([id, , text]) => [text, id])));
  });

  it("row by row", async () => {
    expect((await csvu(["grep", "-e", "true"], input)).stdout).toBe(stringify(rows));
  });
});
