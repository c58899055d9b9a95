import { defineCommand, option } from "../../core/table/index.js";
import { CATALOG } from "../catalog.js";

export default defineCommand({
  name: "list-csvutils",
  summary: "List all commands",
  inputs: [],
  options: {
    detail: option.flag({ short: "l", help: "Write a table of names and summaries" }),
  },
  output: { of: ({ detail }) => (detail ? "report" : "text") },
  examples: [
    {
      title: "Find a command by what it does",
      args: ["-l", "then", "grep", "-e", "/all commands$/.test($summary)"],
      output: ["name,summary", "list-csvutils,List all commands"],
    },
  ],
  start({ options, out }) {
    if (options.detail) out.header(["name", "summary"], { invented: true });
    for (const { name, summary } of CATALOG) {
      if (options.detail) out.row([name, summary]);
      else out.text(`${name}\n`);
    }
    return {};
  },
});
