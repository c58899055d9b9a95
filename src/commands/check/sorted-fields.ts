import { quoted } from "../../core/diagnostics/index.js";
import { defineCommand } from "../../core/table/index.js";
import { checkFieldOrder, fieldOrder, fieldOrderOptions } from "../../engines/sorting/index.js";

export default defineCommand({
  name: "sorted-fields",
  summary: "Check that the fields are in order",
  description: "The exit status is 1 if sort-fields with the same options would move a field.",
  options: fieldOrderOptions,
  output: "text",
  examples: [{ title: "These names are not in order", args: [], input: ["name,age", "Ines,41"], output: [], exit: 1 }],
  check: checkFieldOrder,
  async start({ options, header, workspace, fail }) {
    const order = await fieldOrder(header, options, workspace);
    const place = order.findIndex((index, position) => index !== position);
    if (place >= 0) {
      const [wanted, found] = header.namesAt([order[place]!, place]).map(quoted);
      fail(`the fields are not sorted: ${wanted} belongs before ${found}`, header);
    }
    return {};
  },
});
