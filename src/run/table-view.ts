// `--to table` is not a format: it stands for a last step `view`.
import type { Command } from "../core/table/index.js";
import type { StepRequest } from "./plan.js";

function asksForTable({ command, given }: StepRequest): boolean {
  return !command.options?.to && [given.to].flat().every((format) => format === "table");
}

export async function withTableView(
  requests: readonly StepRequest[],
  load: (name: string) => Promise<Command>,
): Promise<readonly StepRequest[]> {
  const { name, output } = requests.at(-1)!.command;
  // Any other command that writes text refuses the format itself.
  if (!requests.some(asksForTable) || (output === "text" && name !== "view")) return requests;
  const steps = requests.map((request) =>
    asksForTable(request) ? { ...request, given: { ...request.given, to: undefined } } : request,
  );
  return name === "view" ? steps : [...steps, { command: await load("view"), given: {}, positionals: [] }];
}
