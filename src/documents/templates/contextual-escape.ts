// Escapes each value for its context, such as an HTML attribute, after the rest of the document is rendered.
import { randomInt } from "node:crypto";
import { CsvuError } from "../../core/diagnostics/index.js";
import type { ContextualEscaper } from "../../support/escape/slots.js";
import type { Escape, Template } from "./template.js";

/**
 * The mark is random, so no cell contains it. Its control characters have no case or syntax, and keep strings one-byte.
 */
function newSlotMark(): string {
  return String.fromCharCode(0x80, ...Array.from({ length: 6 }, () => randomInt(0x86, 0xa0)));
}

/** Wraps a template so that its values are escaped only once the text around them is known. */
export function withContextualEscape(place: ContextualEscaper, compile: (escape: Escape) => Template): Template {
  const mark = newSlotMark();
  // A layout's block that has been through a filter still contains its marks.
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
