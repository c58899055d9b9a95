// Renders the commands' declarations as the man page.
import { manifest } from "../build/project.js";

/** Plain hyphens and quotes would be typeset as other characters, and could not be pasted into a shell. */
const ROFF = { "\\": "\\e", "-": "\\-", "'": "\\(aq", "`": "\\(ga", "~": "\\(ti", "^": "\\(ha", '"': "\\(dq" };

function roff(text) {
  return text
    .replace(/[\\'`~^"-]/g, (char) => ROFF[char])
    .replace(/[^\0-\x7f]/gu, (char) => `\\[u${char.codePointAt(0).toString(16).toUpperCase().padStart(4, "0")}]`)
    .replace(/^\./gm, "\\&.");
}

function item(tag, text) {
  return [".TP", `\\fB${roff(tag)}\\fR`, roff(text)];
}

function optionItems(options) {
  return options.flatMap(({ short, long, help }) => item(short ? `-${short}, ${long}` : long, help));
}

function commandSection(command, describe) {
  const example = (shown) => [
    ".PP",
    `${roff(shown.title)}:`,
    ".IP",
    ".EX",
    ...describe.exampleLines(command, shown).map(roff),
    ".EE",
  ];
  return [
    `.SS ${roff(describe.usageLine(command))}`,
    describe.aboutCommand(command).map(roff).join("\n.PP\n"),
    ...optionItems(describe.describeOptions(command.options)),
    ...(command.examples ?? []).flatMap(example),
  ];
}

export function manPage(groups, describe) {
  const lines = [
    '.\\" Generated from the declarations by npm run reference.',
    `.TH CSVU 1 "" "csvu ${manifest.version}" "User Commands"`,
    ".nh",
    ".ad l",
    ".SH NAME",
    `csvu \\- ${roff(manifest.description)}`,
    ".SH SYNOPSIS",
    roff(describe.MAIN_USAGE),
    ".PP",
    roff(describe.ABOUT_INPUT),
    ".SH EXIT STATUS",
    ...item("0", "Done."),
    ...item("1", "The answer is no: a difference was found, or a check failed."),
    ...item("2", "An error, explained in one line on stderr."),
    ...describe.SHARED_SECTIONS.flatMap(([title, options]) => [
      `.SH ${title.toUpperCase()} OPTIONS`,
      ...optionItems(describe.describeOptions(options)),
    ]),
    ...groups.flatMap(([title, members]) => [
      `.SH COMMANDS: ${title.toUpperCase()}`,
      ...members.flatMap(({ command }) => commandSection(command, describe)),
    ]),
  ];
  return `${lines.join("\n")}\n`;
}
