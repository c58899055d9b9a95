import { randomInt } from "node:crypto";
import { CsvuError } from "../../core/diagnostics/index.js";
import type { Placer } from "../../support/escape/slots.js";
import type { Escape, Template } from "./template.js";

/** Random, so that no cell holds it. These controls have no case or syntax, and keep a text at one byte a character. */
function newSlotMark(): string {
  return String.fromCharCode(0x80, ...Array.from({ length: 6 }, () => randomInt(0x86, 0xa0)));
}

/** A template whose values are written only once the text around them is known. */
export function withContextualEscape(place: Placer, compile: (escape: Escape) => Template): Template {
  const mark = newSlotMark();
  // A layout's block that has been through a filter comes back with its marks.
  const template = compile((value) => mark + value.replaceAll(mark, "") + mark);
  return {
    used: template.used,
    render(scope) {
      const pieces = template.render(scope).split(mark);
      if (pieces.length % 2 === 0) throw new CsvuError("a filter cuts a block", { hint: "print block.super as it is" });
      let at = -1;
      return place({
        text: pieces.filter((_, index) => index % 2 === 0).join(mark),
        mark,
        next: () => pieces[(at += 2)]!,
      });
    },
  };
}
