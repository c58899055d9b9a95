// Renders the commands' declarations as the pages in docs/commands/.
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
