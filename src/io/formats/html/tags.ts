// A page as a stream of tags and text. The library's parser is not used, since it lets a stray end tag close a table.
import type { Tokenizer } from "htmlparser2";

export type Attributes = ReadonlyMap<string, string>;

export interface TagHandler {
  open(name: string, attributes: Attributes): void;
  close(name: string): void;
  text(text: string): void;
}

/** Other attributes are not kept, as one may hold a whole picture. */
const ATTRIBUTES = new Set(["colspan", "rowspan", "class"]);

export interface TagStream {
  write(text: string): void;
  end(): void;
}

export async function tagStream(handler: TagHandler): Promise<TagStream> {
  // The tokenizer gives offsets in the whole page. `window` is the text from `offset` on, and is used up to `used`.
  let [window, offset, used] = ["", 0, 0];
  const take = (start: number, end: number): string => window.slice(start - offset, (used = end) - offset);
  let [tag, attribute, value] = ["", "", ""];
  const attributes = new Map<string, string>();
  const skip = (_: number, end: number): void => void (used = end);
  const open = (): void => {
    handler.open(tag, attributes);
    if (attributes.size > 0) attributes.clear();
  };
  const tokenizer: Tokenizer = new (await import("htmlparser2")).Tokenizer(
    {},
    {
      ontext: (start, end) => handler.text(take(start, end)),
      ontextentity: (code) => handler.text(String.fromCodePoint(code)),
      onopentagname: (start, end) => void (tag = take(start, end).toLowerCase()),
      onattribname: (start, end) => void ([attribute, value] = [take(start, end).toLowerCase(), ""]),
      onattribdata: (start, end) => (ATTRIBUTES.has(attribute) ? void (value += take(start, end)) : skip(start, end)),
      onattribentity: (code) => void (value += String.fromCodePoint(code)),
      onattribend: () => void (ATTRIBUTES.has(attribute) && attributes.set(attribute, value)),
      onopentagend: open,
      onselfclosingtag: open,
      onclosetag: (start, end) => handler.close(take(start, end).toLowerCase()),
      oncdata: skip,
      oncomment: skip,
      ondeclaration: skip,
      onprocessinginstruction: skip,
      onend() {},
    },
  );
  return {
    write(text) {
      [window, offset] = [window.slice(used - offset) + text, used];
      tokenizer.write(text);
    },
    end: () => tokenizer.end(),
  };
}
