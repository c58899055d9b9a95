// Renders the declarations as the pages in docs/commands/ and docs/functions.md.
const NOTICE = "<!-- Generated from the declarations by `npm run reference`. -->";

function escaped(text) {
  return text.replace(/[\\`*_<>|[\]$~]/g, "\\$&");
}

function table(header, rows) {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function optionTable(options) {
  const spelled = ({ short, long }) => `${short ? `\`-${short}\`, ` : ""}\`${long.replaceAll("|", "\\|")}\``;
  return table(
    ["Option", "Effect"],
    options.map((option) => [spelled(option), escaped(option.help)]),
  );
}

function page(title, parts) {
  return `${[NOTICE, `# ${title}`, ...parts].join("\n\n")}\n`;
}

function commandPage(command, describe) {
  const options = describe.describeOptions(command.options);
  const example = (shown) => [
    `## ${escaped(shown.title)}`,
    ["```", ...describe.exampleLines(command, shown), "```"].join("\n"),
  ];
  return page(command.name, [
    `    ${describe.usageLine(command)}`,
    ...describe.aboutCommand(command).map(escaped),
    ...(options.length > 0 ? [optionTable(options)] : []),
    "See also the [options that all commands share](README.md#shared-options).",
    ...(command.examples ?? []).flatMap(example),
  ]);
}

function indexPage(groups, describe) {
  const row = ({ command: { name, summary } }) => [`[${name}](${name}.md)`, escaped(summary)];
  return page("Commands", [
    `    ${describe.MAIN_USAGE}`,
    describe.ABOUT_INPUT,
    ...groups.flatMap(([title, members]) => [`## ${title}`, table(["Command", "Job"], members.map(row))]),
    "## Shared options",
    ...describe.SHARED_SECTIONS.flatMap(([title, options]) => [
      `### ${title}`,
      optionTable(describe.describeOptions(options)),
    ]),
  ]);
}

/** The text of each page, by its file name. */
export function markdownPages(groups, describe) {
  const commands = groups.flatMap(([, members]) => members.map(({ command }) => command));
  return Object.fromEntries([
    ["README.md", indexPage(groups, describe)],
    ...commands.map((command) => [`${command.name}.md`, commandPage(command, describe)]),
  ]);
}

const FUNCTION_DETAILS = `
- Weeks start on Monday. The last days of December may be in week 1, and \`format(d, "%G-W%V")\` adds that week's year.
- \`add\` gives a month's last day for a day that the month lacks. \`diff\` counts the units that \`add\` can add without
  passing the later date, and is negative if the dates are the other way round.
- A date keeps its offset but not its zone, so a day always has 24 hours. The parts of a date are those on its own clock.
- \`toZone\` reads a time that a change of the clock skips or repeats by the offset before the change.
- \`json\` gives an integer past 2^53 as text, so that it keeps its digits.`;

export function functionsPage({ ABOUT_FUNCTIONS, FUNCTIONS }) {
  const rows = [...FUNCTIONS.values()].map(({ signature, help, example: [code, result] }) => [
    `\`${signature}\``,
    escaped(help),
    `\`${code}\` gives \`${result}\``,
  ]);
  return page("Functions", [
    ABOUT_FUNCTIONS.replace("Code", "[Code](code.md)"),
    table(["Function", "Gives", "Example"], rows),
    FUNCTION_DETAILS.trim(),
  ]);
}
