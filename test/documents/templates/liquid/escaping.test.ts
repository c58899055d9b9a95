import { expect, test } from "vitest";
import { inFolder } from "../../../helpers/csvu.js";
import { fill } from "./fill.js";

const ROW = "v,html\n<x>,<i>\n";
const CAPTURE = "{% capture c %} <b>{{ v }}</b> {% endcapture %}";

test.each([
  ["{% echo v %}{% cycle v, 1 %}", "&lt;x&gt;&lt;x&gt;"],
  ["{% liquid echo html %}{% cycle html %}", "<i><i>"],
  ["{{ v | raw | upcase }}", "&lt;X&gt;"],
  ["{{ v | json | strip }}", "&quot;&lt;x&gt;&quot;"],
  ["{% assign e = v | escape %}{{ e }}{{ v | escape | strip }}", "&lt;x&gt;&lt;x&gt;"],
  ["{{ html | append: v }}", "<i>&lt;x&gt;"],
  ["{{ html | replace_first: 'i', v }}", "&lt;&lt;x&gt;&gt;"],
  ["{{ html | truncate: 9 }}{{ rows[0].html }}", "<i><i>"],
  ["{{ _row | join: '&' }}", "&lt;x&gt;&amp;<i>"],
  ["{{ v | lines: v | newline_to_br }}", "&lt;x&gt;<br />\n&lt;x&gt;"],
  [`${CAPTURE}{{ c | strip | upcase }}`, "<B>&lt;X&gt;</B>"],
  [`${CAPTURE}{{ c | raw }}`, " <b>&lt;x&gt;</b> "],
  [`${CAPTURE}{{ v | append: c }}`, "&lt;x&gt; <b>&lt;x&gt;</b> "],
  [`${CAPTURE}{{ c | replace: ' ', v }}`, "&lt;x&gt;<b>&lt;x&gt;</b>&lt;x&gt;"],
  [`${CAPTURE}{% capture d %}{{ c }}{% endcapture %}{{ d }}`, " <b>&lt;x&gt;</b> "],
  ["{% capture c %}{{ v }}{% endcapture %}{% if c == v %}{{ c | truncate: 9 }}{% endif %}", "&lt;x&gt;"],
])("%s gives %s", async (template, expected) => {
  expect(await fill(template, ROW, "--escape", "html", "--raw", "html")).toBe(expected);
});

test("a filter cannot spoil an escape or take it away", async () => {
  const template = "{% capture c %}_{{ v }}{% endcapture %}{{ c | upcase | remove: '\\\\' }}";
  expect(await fill(template, ROW, "--escape", "latex")).toBe("_\\textless{}X\\textgreater{}");
});

test("every value is one shell word", async () => {
  const template = "{{ b }} {{ a | append: '.txt' }} {{ 1 | plus: 1 }} {{ nil }}";
  expect(await fill(template, "a,b\nx y,\n", "--escape", "shell")).toBe("'' 'x y.txt' '2' ''");
});

test("nothing is exempt in a file name", async () => {
  inFolder();
  const pattern = ["--output-pattern", "out/{{ a | raw }}{{ rows[0].a }}.txt", "--raw", "a"];
  expect(await fill("{{ a }}", "a,b\nx/y,1\n", ...pattern)).toBe("out/x_yx_y.txt");
});
