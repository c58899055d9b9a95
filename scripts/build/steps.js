// What the library knows of the built-in commands: how to load each, and its options as plain types.
import { comment, optionMembers } from "./option-types.js";
import { writeGenerated } from "./project.js";

/** A command that does not name its inputs stacks any number of them. */
function argsMember({ args = [], inputs = ["INPUT..."] }) {
  const more = inputs.filter((name, index) => index > 0 || name.endsWith("..."));
  const names = [...args.map(({ name }) => name), ...more];
  return names.length > 0 ? `${comment(names.join(" "))}args?: readonly string[];` : "args?: readonly [];";
}

/** Under a shorthand name, an argument may stand for the option. */
function underName(command, name) {
  if (!command.shorthand?.names.includes(name)) return command;
  const { option, argument } = command.shorthand;
  const options = { ...command.options, [option]: { ...command.options[option], required: false } };
  return { ...command, options, args: [argument] };
}

function commandMembers(declared) {
  return [declared.name, ...(declared.aliases ?? [])].map((name) => {
    const command = underName(declared, name);
    const members = [...optionMembers(command.options ?? {}), argsMember(command)];
    const body = `{\n${members.map((member) => `    ${member}\n`).join("")}  }`;
    return `  ${comment(command.summary)}${JSON.stringify(name)}: ${body};`;
  });
}

/** The commands that work on the program itself cannot be steps. */
export function buildSteps(declarations) {
  const steps = declarations.filter(({ group }) => group !== "program");
  const types = steps.flatMap(({ command }) => commandMembers(command));
  writeGenerated(
    "step-options.ts",
    `/** The options of each built-in command. */\nexport interface StepOptions {\n${types.join("\n")}\n}`,
  );
  const loaders = steps.map(
    ({ path, command: { name, aliases = [] } }) =>
      `  { names: ${JSON.stringify([name, ...aliases])}, load: () => import("../${path}.js") },`,
  );
  writeGenerated("steps.ts", `export const STEPS = [\n${loaders.join("\n")}\n];`);
}
