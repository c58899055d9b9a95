import { defineCommand } from "../../core/table/index.js";
import { SCRIPTS } from "../completion/scripts.js";
import { LEGACY_NAMES } from "../legacy/names.js";

export default defineCommand({
  name: "completion",
  summary: "Print the script that makes the Tab key work in a shell",
  description:
    "SHELL is bash, zsh, fish or tcsh. Tab then completes commands, options, their values, files, and the field " +
    "names of the input on the line, for csvu and for the names that csvu link installs.\n\n" +
    "In bash or zsh, load it with source <(csvu completion SHELL); in fish, with csvu completion fish | source; " +
    "in tcsh, save it to a file and source that.",
  args: [{ name: "SHELL", choices: Object.keys(SCRIPTS) }],
  inputs: [],
  output: "text",
  examples: [{ title: "Save the script for fish", args: ["fish", "-o", "csvu.fish"], output: [] }],
  start({ args, out }) {
    out.text(SCRIPTS[args[0] as keyof typeof SCRIPTS](["csvu", ...LEGACY_NAMES].join(" ")));
    return {};
  },
});
