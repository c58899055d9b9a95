// The page for users of other tools, from the table that also serves the error messages.
import { format, resolveConfig } from "prettier";

export const OTHER_TOOLS_PAGE = "docs/from-other-tools.md";

const INTRODUCTION = `# Coming from Miller, qsv, xsv and csvkit

Many commands work as you would type them there:

    csvu filter '$status == "open"' orders.csv then put '$total = $qty * $price' then sort -f -total then select id,total

\`cut\`, \`headers\`, \`sample\`, \`dedup\`, \`frequency\`, \`cat\`, \`table\`, \`summary\`, \`describe\` and \`melt\` are names of csvu's
commands too. \`head -5\` is \`head -n 5\`, \`-d ';'\` names the separator, and \`csvu FILE\` shows a table. \`--to\` takes
\`markdown\` and \`ndjson\`, and \`--to table\` writes what \`view\` shows. Code is [JavaScript](code.md).

Most other verbs and common flags get an error that shows the command from the tables below. These are the nearest
commands, and their results may differ in detail. One with no file reads stdin. xsv's verbs are among qsv's.`;

const code = (text) => `\`${text.replaceAll("|", "\\|")}\``;
const spellings = (list = "") => (list ? list.split(", ").map(code).join(", ") : "");

function section([title, rows]) {
  const lines = rows.map(
    ([job, line, miller, qsv, csvkit]) =>
      `| ${[job, code(`csvu ${line}`), ...[miller, qsv, csvkit].map(spellings)].join(" | ")} |`,
  );
  return [`## ${title}`, "", "| To | csvu | Miller | qsv | csvkit |", "|-|-|-|-|-|", ...lines].join("\n");
}

export async function otherToolsPage(sections) {
  const text = [INTRODUCTION, ...Object.entries(sections).map(section)].join("\n\n");
  return format(text, { ...(await resolveConfig(OTHER_TOOLS_PAGE)), parser: "markdown" });
}
