import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../../helpers/csvu.js";
import { odt, odtPart, paragraphsOf, partOf } from "../../../helpers/office.js";

const p = (content: string) => `<text:p>${content}</text:p>`;

async function filled(body: string, input: string, args: string[] = [], others = {}) {
  inFolder({ "t.odt": odt(body, others) });
  expect(await csvu(["merge", "t.odt", "-o", "out.odt", ...args], input)).toMatchObject({ exit: 0, stderr: "" });
  return partOf("out.odt", "content.xml");
}

test("a placeholder belongs to the span in which it starts", async () => {
  const xml = await filled(p("<text:span>[[</text:span>a]] and [[<text:span>b]]!</text:span>"), "a,b\nx,y\n");
  expect(xml).toContain(p("<text:span>x</text:span> and y<text:span>!</text:span>"));
});

test("keeps every space, tab and line break of a cell, and drops what XML cannot hold", async () => {
  const xml = await filled(p("[[a]] [[b]]"), 'a,b\n" x   y\tz\n <\x02"," w"\n');
  expect(paragraphsOf(xml)).toEqual(["·x ··y→z↵·&lt; ·w"]);
});

test("the template's kept spaces stay, also inside a name, and its indentation does not show", async () => {
  const xml = await filled(p('\n  [[a <text:s/>b]]\n  x <text:s text:c="2"/>y<text:tab/>z'), "a  b,c\n1,2\n");
  expect(paragraphsOf(xml)).toEqual(["1 x ··y→z"]);
});

test("a Liquid branch may end inside a span", async () => {
  const xml = await filled(p("a{% if b %}b<text:span>c{% endif %}d</text:span>"), "a,b\n1,\n");
  expect(xml).toContain(p("a<text:span>d</text:span>"));
});

test("rows of Liquid tags are removed, and those between them repeat", async () => {
  const rows = ["{% for r in rows %}", "{{ r[“a”] }}", "{% endfor %}"].map(
    (text) => `<table:table-row><table:table-cell>${p(text)}</table:table-cell></table:table-row>`,
  );
  const xml = await filled(`<table:table>${rows.join("")}</table:table>`, "a,b\nx,1\ny,2\n", ["--all"]);
  expect(paragraphsOf(xml)).toEqual(["x", "y"]);
  expect(xml.match(/<table:table-row/g)).toHaveLength(2);
});

test("fills the footer but no comment, and stores the mimetype first", async () => {
  const styles = odtPart("document-styles", `<style:footer>${p("[[b]]")}</style:footer>`);
  const comment = `<office:annotation>${p("is [[a]] right?")}</office:annotation>`;
  expect(await filled(p(`[[a]]${comment}`), "a,b\n1,2\n", [], { "styles.xml": styles })).toContain(`1${comment}`);
  expect(paragraphsOf(partOf("out.odt", "styles.xml"))).toEqual(["2"]);
  expect(readFileSync("out.odt").toString("latin1", 30, 77)).toBe("mimetypeapplication/vnd.oasis.opendocument.text");
});

test("a loop fills its notes, and gives them and its bookmarks names of their own", async () => {
  const note = '<text:note text:id="ftn1"><text:note-body><text:p>of {{ r.a }}</text:p></text:note-body></text:note>';
  const body = `<text:p><text:bookmark-start text:name="b"/>x<text:bookmark-end text:name="b"/>${note}</text:p>`;
  inFolder({ "t.odt": odt(`<text:p>{% for r in rows %}</text:p>${body}<text:p>{% endfor %}</text:p>`) });
  await csvu(["merge", "t.odt", "--all", "-o", "out.odt"], "a,b\nx,1\ny,2\n");
  const found = partOf("out.odt", "content.xml").match(/(?<=text:(name|id)=")\w+|of \w/g);
  expect(found).toEqual(["b", "b", "ftn1", "of x", "b_2", "b_2", "ftn1_2", "of y"]);
});
