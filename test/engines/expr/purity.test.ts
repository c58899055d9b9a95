import { expect, test } from "vitest";
import { isPure } from "../../../src/engines/expr/index.js";

test.for([
  '$status === "paid" && $["unit price"] > 2',
  "Math.round($qty * $_[2]) + Number.parseFloat($_.price)",
  "$total = $qty * 2; $_.name = $_.name.trim()",
  'const parts = $name.split(" ").map((part) => part[0]); return parts.join("")',
  "let sum = 0; for (const cell of $_) sum += cell.length; return sum",
  "new RegExp($pattern).test($name)",
])("pure: %s", (code) => expect(isPure(code)).toBe(true));

test.for([
  "rownum % 2",
  "data_rownum",
  'count = (typeof count === "number" ? count : 0) + 1',
  "globalThis.seen ??= new Set()",
  "this.n = 1",
  "Math.random() < 0.5",
  'Math["ran" + "dom"]()',
  "const { random } = Math; return random()",
  "Math.n = 1",
  'const f = "".trim; f.n++; return 1',
  "{ let n; } n = 1; return n",
  "RegExp.$1",
  "Date.now()",
  "console.log($a)",
  '$a.constructor.constructor("return 1")()',
  "$a ===",
])("not known to be pure: %s", (code) => expect(isPure(code)).toBe(false));
