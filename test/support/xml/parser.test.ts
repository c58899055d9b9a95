import fc from "fast-check";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { XmlError, XmlParser } from "../../../src/support/xml/index.js";

const DOCUMENT =
  `<?xml version="1.0" encoding='UTF-8'?>\r\n<!-- a < b --><x:a b="1 &amp;\t2>" é = '&#x1F600;"'>t\r\n&lt;&#13;]` +
  `<c/><?pi <d>?><![CDATA[<e>&\r]]><f __proto__="" g="" >😀</f ></x:a>\n`;

function parse(bytes: Buffer, size = bytes.length, limits = { maxDepth: 64, maxToken: 2 ** 20 }) {
  let [events, source] = ["", ""];
  const parser = new XmlParser(
    {
      open: (name, attributes) => (events += `«${name} ${JSON.stringify(Object.entries(attributes))}»`),
      text: (text) => (events += text),
      close: (name) => (events += `«/${name}»`),
      source: (token) => (source += token),
    },
    limits,
  );
  for (let at = 0; at < bytes.length; at += size) parser.write(bytes.subarray(at, at + size));
  parser.end();
  return { events, source };
}

/** Undefined if saxes refuses the document. */
function eventsOfSaxes(xml: string) {
  let [events, depth] = ["", 0];
  const local = (name: string) => name.slice(name.indexOf(":") + 1);
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => {
    events += `«${local(name)} ${JSON.stringify(Object.entries(attributes))}»`;
    depth++;
  });
  parser.on("closetag", ({ name }) => {
    events += `«/${local(name)}»`;
    depth--;
  });
  parser.on("text", (text) => (events += depth > 0 ? text : ""));
  parser.on("cdata", (text) => (events += text));
  try {
    parser.write(xml).close();
    return events;
  } catch {
    return undefined;
  }
}

test("gives the same events and the exact source, whatever the encoding and the size of the chunks", () => {
  const marked = `\ufeff${DOCUMENT}`;
  const events = eventsOfSaxes(DOCUMENT);
  for (const bytes of [Buffer.from(marked), Buffer.from(marked, "utf16le"), Buffer.from(marked, "utf16le").swap16()]) {
    for (let size = 1; size <= bytes.length; size++) expect(parse(bytes, size)).toEqual({ events, source: marked });
  }
});

test("accepts and refuses the same changed documents as saxes", () => {
  const pieces = [
    ..."<>/&;\"'=!-] \r\x01\uffff1×:",
    "",
    "]]>",
    "--",
    "<a>",
    "</a>",
    "<a/>",
    ' g=""',
    "&#0;",
    "&#xD800;",
  ];
  const edit = fc.tuple(fc.nat([...DOCUMENT].length), fc.nat(3), fc.constantFrom(...pieces, "&b;", "<?xml ?>"));
  const property = fc.property(fc.array(edit, { maxLength: 2 }), fc.integer({ min: 1, max: 200 }), (edits, size) => {
    const characters = [...DOCUMENT];
    for (const [at, count, piece] of edits) characters.splice(at, count, piece);
    const xml = characters.join("");
    const events = eventsOfSaxes(xml);
    if (events === undefined) expect(() => parse(Buffer.from(xml), size)).toThrow(XmlError);
    else expect(parse(Buffer.from(xml), size)).toEqual({ events, source: xml });
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test.each([
  ["", /no root element/],
  ["<a/><a/>", /more than one root/],
  ["<a><b>", /"b" is not closed/],
  ["<a/><!-- ", /malformed ending/],
  ["<a>&nbsp;</a>", /invalid entity "&nbsp;"/],
  ["<a>\xe9</a>", /not valid UTF-8/],
  ['<!DOCTYPE a [<!ENTITY b "c">]><a/>', /DOCTYPE/],
  ["<a><a><a><a/></a></a></a>", /more than 3 deep/],
  [`<a>${"x".repeat(200)}</a>`, /text or tag is longer/],
])("refuses %j and names the cause", (xml, cause) => {
  expect(() => parse(Buffer.from(xml, "latin1"), 8, { maxDepth: 3, maxToken: 100 })).toThrow(cause);
});
