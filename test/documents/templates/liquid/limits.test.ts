import { expect, test } from "vitest";
import { failure, fill } from "./fill.js";

const SMALL = ["--memory", "1M"];
const ONE = "n,a\n1000000000,xy\n";
const columns = (count: number) => ",".repeat(count);
/** Wide rows, so that few of them make a long list. */
const table = (rows: number) =>
  `k,g${Array.from({ length: 200 }, (_, at) => `,c${at}`).join("")}\n` +
  Array.from({ length: rows }, (_, at) => `${at + 1},${at % 2}${columns(200)}\n`).join("");

test.each([
  ["{% for i in (1..n) limit: 2 %}{% endfor %}", "limit of 532,480"],
  ["{% assign r = (1..1000000000) %}", "limit of 532,480"],
  ["{% for i in (1..60) %}{% assign a = a | append: a %}{% endfor %}", "limit of 8,519,680 characters"],
  ["{% for i in (1..60) %}{% capture a %}{{ a }}{{ a }}{% endcapture %}{% endfor %}", "limit of 8,519,680 characters"],
  ["{% assign l = (1..2) %}{% for i in (1..60) %}{% assign l = l | push: l %}{% endfor %}", "limit of 532,480"],
  ["{% for i in (1..60) %}{% assign n = n | times: n %}{% endfor %}", "10000 digits"],
  [`{% for i in (1..9000) %}${"x".repeat(1000)}{% endfor %}`, "limit of 8,519,680 characters"],
])("a template that would exhaust memory is refused (%#)", async (template, message) => {
  expect(await failure(template, ONE, ...SMALL)).toContain(message);
});

test("a slice may reach far past the end", async () => {
  expect(await fill("{{ a | slice: 1, n }}", ONE, ...SMALL)).toBe("y");
});

test("a list that is too long to hold can be counted, summed and looped over, but not sorted", async () => {
  const template = `{{ rows.size }} {{ rows.last.k }} {{ rows[1].k }} {{ rows | sum: "k" }} {% for r in rows offset: 1197 limit: 2 %}{{ r.k }};{% endfor %}`;
  expect(await fill(template, table(1200), "--all", ...SMALL)).toBe("1200 1200 2 720600 1198;1199;");
  for (const holding of ['{{ rows | sort: "k" | size }}', "{% for r in rows reversed %}{% endfor %}"])
    expect(await failure(holding, table(1200), "--all", ...SMALL)).toMatch(/fit in 21 MiB.*--memory/);
});

test("a long list of a group works as a short one", async () => {
  const template = `{% assign s = rows | sort: "k" | reverse %}{{ s[0].k }} {{ rows | slice: -2, 1 | map: "k" }} {% for r in rows limit: 1 reversed %}{{ r.k }}{% endfor %};`;
  expect(await fill(template, table(1200), "-g", "g", ...SMALL)).toBe("1199 1197 1;\n1200 1198 2;");
});
