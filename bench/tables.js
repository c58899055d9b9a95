// The tables that the jobs read. The same seed and number of rows give the same bytes.
import { appendFileSync, existsSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import seedrandom from "seedrandom";

const SYLLABLES = "al bri cor da el fen gu hal is jo kel mar nu os pra".split(" ");
const WORDS = "leave at gate ring twice keep cool second floor no plastic before noon sample rush bulk".split(" ");
const FOREIGN_WORDS = "доставка утром хрупкое 配達 午前中 割れ物 παράδοση πρωί توصيل صباح 배송 größer 📦".split(" ");
const CITIES = ["Malmö", "Bogotá", "Łódź", "大阪", "Accra", "Quito", "Hanoi", "Washington, DC"];
const STATUSES = ["new", "paid", "sent", "cancelled"];
const WIDE_FIELDS = 500;

export const ORDER_FIELDS = ["id", "customer", "name", "city", "date", "quantity", "amount", "status", "note"];

function seededRandom(seed) {
  const next = seedrandom.alea(seed);
  const below = (limit) => Math.floor(next() * limit);
  const pick = (list) => list[below(list.length)];
  return { below, pick, several: (list, count) => Array.from({ length: count }, () => pick(list)) };
}

const customerCount = (rows) => Math.ceil(rows / 10);
const padded = (number) => String(number).padStart(2, "0");
const numbered = (count) => Array.from({ length: count }, (_, index) => `c${index + 1}`);
const quoted = (cell) => `"${String(cell).replaceAll('"', '""')}"`;
const quotedIfNeeded = (cell) => (typeof cell === "string" && /[",\n]/.test(cell) ? quoted(cell) : cell);

function name({ several }, syllables) {
  return several(SYLLABLES, syllables)
    .join("")
    .replace(/^./, (first) => first.toUpperCase());
}

/** Of a hundred notes, ten are empty, fifteen have a comma, three have quotes and one has a line break. */
function note({ below, pick, several }, words) {
  const [kind, start, last] = [below(100), several(words, 2 + below(8)).join(" "), pick(words)];
  if (kind < 10) return "";
  if (kind < 25) return `${start}, ${last}`;
  if (kind < 28) return `${start} "${last}"`;
  return start + (kind === 28 ? "\n" : " ") + last;
}

function orders(words) {
  return {
    fields: ORDER_FIELDS,
    count: (rows) => rows,
    row(id, random, rows) {
      const { below, pick } = random;
      return [
        id,
        `C${1 + below(customerCount(rows))}`,
        `${name(random, 3)} ${name(random, 3)}`,
        below(10) === 0 ? pick(CITIES) : name(random, 2),
        `${2018 + below(8)}-${padded(1 + below(12))}-${padded(1 + below(28))}`,
        1 + below(24),
        `${below(9000)}.${padded(below(100))}`,
        pick(STATUSES),
        note(random, words),
      ];
    },
  };
}

function numbers(width, limit, count) {
  return { fields: numbered(width), count, row: (_, { below }) => Array.from({ length: width }, () => below(limit)) };
}

/** `count` scales the rows so that the shapes come to files of a similar size. */
const TABLES = {
  orders: orders(WORDS),
  customers: {
    fields: ["customer", "email"],
    count: customerCount,
    row: (id, random) => [`C${id}`, `${name(random, 3).toLowerCase()}${id}@example.org`],
  },
  quoted: { ...orders(WORDS), format: quoted },
  crlf: { ...orders(WORDS), lineEnd: "\r\n" },
  unicode: orders(FOREIGN_WORDS),
  wide: numbers(WIDE_FIELDS, 10_000, (rows) => Math.ceil(rows / 25)),
  numeric: numbers(12, 100, (rows) => 3 * rows),
  tiny: { ...orders(WORDS), count: () => 3 },
};

/** Writes `TABLE.csv` in the folder, unless an earlier run has. */
export function ensureTable(table, { folder, rows, seed }) {
  const path = join(folder, `${table}.csv`);
  if (existsSync(path)) return;
  const { fields, count, row, format = quotedIfNeeded, lineEnd = "\n" } = TABLES[table];
  const line = (cells) => cells.map(format).join(",") + lineEnd;
  const random = seededRandom(seed);
  // An interrupted run must not leave half a table for the next.
  const draft = `${path}.part`;
  writeFileSync(draft, line(fields));
  for (let id = 1, last = count(rows); id <= last;) {
    let text = "";
    while (id <= last && text.length < 1_000_000) text += line(row(id++, random, rows));
    appendFileSync(draft, text);
  }
  renameSync(draft, path);
}
