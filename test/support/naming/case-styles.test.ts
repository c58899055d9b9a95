import { expect, test } from "vitest";
import { CASE_STYLES, restyledNames } from "../../../src/support/naming/case-styles.js";

test("each style joins the words in its own way", () => {
  expect(CASE_STYLES.map((style) => restyledNames([" net-XMLSize "], style)[0])).toEqual([
    "net_xml_size",
    "net-xml-size",
    "netXmlSize",
    "NetXmlSize",
    "Net Xml Size",
    "NET_XML_SIZE",
  ]);
});

test.each([
  ["address2Line", "address2_line"],
  ["B2B sales", "b2b_sales"],
  ["cafe\u0301Name", "cafe\u0301_name"],
  ["ДатаЗаказа", "дата_заказа"],
  ["कुल राशि", "कुल_राशि"],
  ["?!", "field1"],
])("finds the words of %s", (name, snake) => expect(restyledNames([name], "snake")).toEqual([snake]));
