import { expect, test } from "vitest";
import { convertFrom } from "../../../helpers/formats.js";
import { refused, printed } from "../../../helpers/results.js";

test.each([
  ["blocks", "\n a\n \n\nb\nc", [], " a,\nb,c\n"],
  ["blocks", " a\nb \n c\n\nd\n", ["--names", "x, y", "--trim"], 'x,y\na,"b\nc"\nd,\n'],
  ["blocks:ruled", "====\n\na\n\n---\n\n-----\n----\nb\n==== \n\n====\nc", [], '"a\n\n---",,b\nc,,\n'],
  ["blocks:marks", "a ; b+\n c\nd ! !\n+e", [], '"a\nb","c\nd"\n,e\n'],
  ["blocks:marks", "a*b**c***d!", ["--marks", "*** ** *"], '"a\nb",c\nd!,\n'],
  ["lines:2", "a\n\n\nb\n\n", [], "a,\n,b\n"],
  ["lines:3", "a\nb\nc\n", ["--names", "x,y"], 'x,y\na,"b\nc"\n'],
  ["lines:2", "a\nb\nc\n", ["--lenient", "--quiet"], "a,b\nc,\n"],
])("%s reads %j", async (format, input, args, csv) => {
  expect(await convertFrom(format, input, ...args)).toEqual(printed(csv));
});

test.each([
  ["lines:2", [], "stdin:3: the last record has 1 line and not 2"],
  ["lines:0", [], "as in lines:3"],
  ["blocks", ["--names", "a,,b"], "empty name"],
  ["blocks", ["--max-record-size", "4"], "stdin:1: a record is longer than 4 bytes"],
  ["blocks:marks", ["--marks", "! !"], "three different marks"],
])("%s with %j is an error", async (format, args, message) => {
  expect(await convertFrom(format, "a\nb\nc\n", ...args)).toEqual(refused(message));
});
