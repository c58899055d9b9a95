// One line of a journal may hold a whole table twice, which is more than a string can. So its changes are cut out
// one by one, and JSON.parse sees each of them, and then what is left of the line.

const [LF, QUOTE, BACKSLASH] = [0x0a, 0x22, 0x5c];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
/** Within the entry and its list. */
const CHANGE_DEPTH = 2;

/**
 * A line's changes come before its `rest`, in which each run of them has become one `{}`. `folded` is how many items
 * its list has lost that way.
 */
export type Piece =
  { readonly change: string } | { readonly rest: string; readonly folded: number; readonly isEnded: boolean };

export async function* splitLines(chunks: AsyncIterable<Buffer>): AsyncGenerator<Piece> {
  let rest = "";
  let held: Buffer[] = [];
  let [depth, folded] = [0, 0];
  let [inString, isEscaped, inChanges] = [false, false, false];
  for await (const chunk of chunks) {
    let from = 0;
    const takeUpTo = (end: number): string => {
      const text = Buffer.concat([...held, chunk.subarray(from, end)]).toString();
      held = [];
      from = end;
      return text;
    };
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (byte === LF) {
        yield { rest: rest + takeUpTo(at + 1), folded, isEnded: true };
        [rest, depth, folded, inString, isEscaped, inChanges] = ["", 0, 0, false, false, false];
      } else if (inString) {
        inString = isEscaped || byte !== QUOTE;
        isEscaped = !isEscaped && byte === BACKSLASH;
      } else if (byte === QUOTE) {
        inString = true;
      } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
        if (depth === CHANGE_DEPTH - 1) {
          const before = takeUpTo(at);
          inChanges = /"changes"\s*:\s*$/.test(before);
          rest += before;
        } else if (depth === CHANGE_DEPTH && inChanges) {
          const between = takeUpTo(at);
          if (/^[ \t\r]*,[ \t\r]*$/.test(between)) folded++;
          else rest += `${between}{}`;
        }
        depth++;
      } else if ((byte === CLOSE_LIST || byte === CLOSE_OBJECT) && --depth === CHANGE_DEPTH && inChanges) {
        yield { change: takeUpTo(at + 1) };
      }
    }
    held.push(chunk.subarray(from));
  }
  yield { rest: rest + Buffer.concat(held).toString(), folded, isEnded: false };
}
