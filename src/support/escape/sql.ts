// Escapes values in SQL. In a string, a backslash is text by the standard, and an escape in MySQL and MariaDB.
import { BLOCK_COMMENT, LINE_COMMENT, unquoted, regionEscaper, type Opening, type Region } from "./regions.js";
import { NUMBER, unescapable, type ContextualEscaper } from "./slots.js";

function doubling(quote: string, value: string): string {
  if (value.includes("\0")) throw unescapable(value, "in SQL", "remove its NUL character");
  return value.replaceAll(quote, quote + quote);
}

function between(quote: string): Region {
  return { close: quote, write: (value) => doubling(quote, value) };
}

/** Refuses a value after which MySQL would end the string at another place than the standard does. */
function betweenInAnyDialect(quote: string): Region {
  const escapesQuote = new RegExp(`(?<!\\\\)\\\\(?:\\\\\\\\)*(?:${quote}|$)`);
  const followsTemplate = new RegExp(`^\\\\*(?:${quote}|$)`);
  return {
    close: quote,
    write(value, { before }) {
      if (!escapesQuote.test(value) && !(before === "\\" && followsTemplate.test(value))) return doubling(quote, value);
      const where = "for every database, as in MySQL a backslash would escape the quote";
      throw unescapable(value, where, "give --sql-dialect mysql, postgres or sqlite; sqlite is standard SQL");
    },
  };
}

/** A doubled quote keeps the value inside its string even where the server takes a backslash for text. */
function withBackslashes(quote: string): Region {
  return {
    close: `${quote}(?!${quote})`,
    openings: [[quote + quote]],
    backslashes: true,
    write: (value) => doubling(quote, doubling("\\", value)),
  };
}

const BRACKETED_NAME: Region = { close: "\\]", write: (value) => doubling("]", value) };
const [ESCAPE_STRING, MYSQL_NAME] = [withBackslashes("'"), between("`")];

function literalIn(string: Region): Region["write"] {
  return unquoted((value, { before }) => {
    if (value === "") return "NULL";
    // After a minus, a second one would start a comment.
    if (NUMBER.test(value)) return before === "-" && value.startsWith("-") ? ` ${value}` : value;
    if (/^(NULL|null|TRUE|true|FALSE|false)$/.test(value)) return value;
    if (/^-?\d[\d.]*(, ?-?\d[\d.]*)+$/.test(value))
      throw unescapable(value, "outside quotes, as it may be one value or several", "add quotes, or name it in --raw");
    return `'${string.write(value, { before: "'", after: "'" })}'`;
  });
}

function commonOpenings(string: Region, doubleQuoted: Region): Opening[] {
  return [
    ["'", () => string],
    ['"', () => doubleQuoted],
    ["`", () => MYSQL_NAME],
    ["--", () => LINE_COMMENT],
    ["/\\*", () => BLOCK_COMMENT],
  ];
}

/** PostgreSQL's `$tag$ … $tag$` mostly holds code. It ends at its tag, even inside that code's quotes. */
function dollarQuoted(tag: string, quotes: readonly Opening[], literal: Region["write"]): Region {
  const end = tag.replaceAll("$", "\\$");
  const guarded = (region: Region, close = `${region.close}|(?=${end})`): Region => ({
    ...region,
    close,
    write(value, neighbours) {
      if (`$${value}$`.includes(tag) && value !== "") throw unescapable(value, `inside ${tag}`, "use another tag");
      return region.write(value, neighbours);
    },
  });
  const openings = quotes.map(([pattern, open]): Opening => [pattern, (token) => guarded(open!(token))]);
  // A value that fills the whole quote is a plain string.
  const write: Region["write"] = (value, near) => (near.before + near.after === "$$" ? value : literal(value, near));
  return guarded({ openings, write }, end);
}

function standardEscaper(string: Region, name: Region): ContextualEscaper {
  const write = literalIn(string);
  const quotes: Opening[] = [
    ["\\b[Ee]'", () => ESCAPE_STRING],
    ...commonOpenings(string, name),
    // After a word or a bracket, `[` starts an array or an index.
    ["(?<![\\w\\])]|ARRAY\\s|array\\s)\\[(?!['\\d])", () => BRACKETED_NAME],
  ];
  const dollars: Opening = ["(?<!\\w)\\$(?:[A-Za-z_]\\w*)?\\$", (tag) => dollarQuoted(tag, quotes, write)];
  return regionEscaper({ openings: [...quotes, dollars], write });
}

/** With no dialect, no value may leave its quotes in any of them. */
export function sqlEscaper(dialect?: "sqlite" | "postgres" | "mysql"): ContextualEscaper {
  if (dialect === undefined) return standardEscaper(betweenInAnyDialect("'"), betweenInAnyDialect('"'));
  if (dialect !== "mysql") return standardEscaper(between("'"), between('"'));
  const openings: Opening[] = [...commonOpenings(ESCAPE_STRING, withBackslashes('"')), ["#", () => LINE_COMMENT]];
  return regionEscaper({ openings, write: literalIn(ESCAPE_STRING) });
}
