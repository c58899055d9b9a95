// Escapes values in SQL.
import { BLOCK_COMMENT, LINE_COMMENT, unquoted, regionEscaper, type Opening, type Region } from "./regions.js";
import { NUMBER, unescapable } from "./slots.js";

function doubling(quote: string, value: string): string {
  if (value.includes("\0")) throw unescapable(value, "in SQL", "remove its NUL character");
  return value.replaceAll(quote, quote + quote);
}

function between(quote: string): Region {
  return { close: quote, write: (value) => doubling(quote, value) };
}

const [STRING, NAME, MYSQL_NAME] = [between("'"), between('"'), between("`")];
const BRACKETED_NAME: Region = { close: "\\]", write: (value) => doubling("]", value) };
const ESCAPE_STRING: Region = {
  close: "'(?!')",
  openings: [["''"]],
  backslashes: true,
  write: (value) => doubling("'", doubling("\\", value)),
};

const literal = unquoted((value, { before }) => {
  if (value === "") return "NULL";
  // After a minus, a second one would start a comment.
  if (NUMBER.test(value)) return before === "-" && value.startsWith("-") ? ` ${value}` : value;
  if (/^(NULL|null|TRUE|true|FALSE|false)$/.test(value)) return value;
  if (/^-?\d[\d.]*(, ?-?\d[\d.]*)+$/.test(value))
    throw unescapable(value, "outside quotes, as it may be one value or several", "add quotes, or name it in --raw");
  return `'${doubling("'", value)}'`;
});

const QUOTES: Opening[] = [
  ["\\b[Ee]'", () => ESCAPE_STRING],
  ["'", () => STRING],
  ['"', () => NAME],
  ["`", () => MYSQL_NAME],
  // After a word or a bracket, `[` starts an array or an index.
  ["(?<![\\w\\])]|ARRAY\\s|array\\s)\\[(?!['\\d])", () => BRACKETED_NAME],
  ["--", () => LINE_COMMENT],
  ["/\\*", () => BLOCK_COMMENT],
];

/** PostgreSQL's `$tag$ … $tag$` mostly holds code. It ends at its tag, even inside that code's quotes. */
function dollarQuoted(tag: string): Region {
  const end = tag.replaceAll("$", "\\$");
  const guarded = (region: Region, close = `${region.close}|(?=${end})`): Region => ({
    ...region,
    close,
    write(value, neighbours) {
      if (`$${value}$`.includes(tag) && value !== "") throw unescapable(value, `inside ${tag}`, "use another tag");
      return region.write(value, neighbours);
    },
  });
  const openings = QUOTES.map(([pattern, open]): Opening => [pattern, (token) => guarded(open!(token))]);
  // A value that fills the whole quote is a plain string.
  const write: Region["write"] = (value, near) => (near.before + near.after === "$$" ? value : literal(value, near));
  return guarded({ openings, write }, end);
}

export const escapeInSql = regionEscaper({
  openings: [...QUOTES, ["(?<!\\w)\\$(?:[A-Za-z_]\\w*)?\\$", dollarQuoted]],
  write: literal,
});
