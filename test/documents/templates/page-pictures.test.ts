import { expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";
import { listing } from "../../helpers/files.js";

const PEOPLE = "photo\nR&D #1.png\nabsent.png\n";

test.each([[[]], [["-o", "all.html"]], [["--output-dir", "out"]]])(
  "a missing picture is an error with the row's line, given %j",
  async (options) => {
    inFolder({ "t.html": '<img src="./[[photo]]?v=1">', "R&D #1.png": "" });
    const { exit, stderr } = await csvu(["merge", "t.html", ...options], PEOPLE);
    expect([exit, stderr]).toEqual([2, expect.stringContaining('stdin:3: the picture "./absent.png" is missing')]);
    expect(listing()).toEqual(["R&D #1.png", "t.html"]);
  },
);

test("a picture may be beside the page", async () => {
  inFolder({ "t.html": '<img src="[[photo]]">', "out/a.png": "" });
  expect(await csvu(["merge", "t.html", "--output-dir", "out"], "photo\na.png\n")).toMatchObject({ exit: 0 });
});

test.each([
  '<base href=""><img src="[[photo]]">',
  '<img src="/[[photo]]"><img src="https://example.org/[[photo]]"><img src="">',
  '<img src="[[photo]]" onerror="remove()"><!-- <img src="x"> --><template><img src="x"></template>',
])("no file is needed for %s", async (page) => {
  inFolder({ "t.html": page });
  expect(await csvu(["merge", "t.html"], PEOPLE)).toMatchObject({ exit: 0, stderr: "" });
});
