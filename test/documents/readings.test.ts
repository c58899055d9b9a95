import { expect, test } from "vitest";
import { csvu, lines } from "../helpers/csvu.js";

const lateOrder = lines("d,n", ...Array(1100).fill("01/02/2024,1"), "25/02/2024,2");

test.each([
  [["Jun 2024", "Jan 2024", "Feb 2024"], /2024-01 +2024-02 +2024-03 +2024-04 +2024-05 +2024-06/],
  [["2:00 PM", "9:00 AM"], /09:00 .*14:00/],
])("a line has a time axis for %j", async (cells, ticks) => {
  const input = lines("x,y", ...cells.map((cell, at) => `${cell},${at}%`));
  expect((await csvu(["plot", "line", "-x", "x", "-y", "y"], input)).stdout).toMatch(ticks);
});

test("the last row can settle the dates of a chart", async () => {
  expect((await csvu(["plot", "line", "-x", "d", "-y", "n"], lateOrder)).stdout).toContain("2024-02-");
});

test("the last row can settle the dates of a template that holds its rows", async () => {
  const text = '{{ rows[0].d | date: "%F" }}';
  expect((await csvu(["fill-template", "--all", "--text", text], lateOrder)).stdout).toContain("2024-02-01");
});

test("a template takes NA for a word among words, and a percentage for its fraction", async () => {
  const text = '{{ rows | sort: "land" | map: "land" | join }} {{ rows | sum: "p" }}';
  const { stdout } = await csvu(
    ["fill-template", "--all", "--text", text],
    lines("land,p", "PE,5%", "NA,NA", "DE,10%"),
  );
  expect(stdout.trim()).toBe("DE NA PE 0.15");
});

test.each([[["Dec 2023", "Feb 2024", "NA"]], [["DE", "NA", "PE"]], [["9%", "10%", "--"]]])(
  "a page orders %j",
  async (cells) => {
    const { stdout } = await csvu(["to-html", "--fragment", "--sort", "v"], lines("v", ...cells.toReversed()));
    expect([...stdout.matchAll(/<td[^>]*>([^<]*)/g)].map((match) => match[1])).toEqual(cells);
  },
);

test("a template does not add up two currencies", async () => {
  const { stderr } = await csvu(["fill-template", "--all", "--text", '{{ rows | sum: "x" }}'], lines("x", "$1", "€2"));
  expect(stderr).toMatch(/:3: .*two currencies/);
});
