import js from "@eslint/js";
import { readdirSync } from "node:fs";
import globals from "globals";
import typescript from "typescript-eslint";

// Data flows one way, and so do imports. Any folder of src/ that is not named here is an engine.
const folders = readdirSync("src").filter((name) => !name.includes(".") && name !== "generated");
const BELOW_ENGINES = {
  kernel: [],
  table: ["kernel"],
  values: ["kernel", "table"],
  spill: ["kernel", "table", "values"],
};
const ABOVE_ENGINES = ["commands", "io", "run", "cli", "library"];
const engines = folders.filter((name) => !(name in BELOW_ENGINES) && !ABOVE_ENGINES.includes(name));
const base = [...Object.keys(BELOW_ENGINES), ...engines];
const mayImport = {
  ...BELOW_ENGINES,
  ...Object.fromEntries(engines.map((name) => [name, base])),
  commands: base.filter((name) => name !== "kernel"),
  io: base,
  run: [...base, "io"],
  cli: [...base, "io", "run", "commands"],
  library: [...base, "io", "run", "commands"],
};

function directions(folder) {
  const forbidden = folders.filter((name) => name !== folder && !mayImport[folder].includes(name));
  const patterns = [
    { regex: `^(\\.\\./)+(${forbidden.join("|")})/`, message: `src/${folder} may import: ${mayImport[folder]}` },
  ];
  if (folder !== "cli") patterns.push({ regex: "^yargs", message: "Only src/cli knows the command line." });
  if (folder === "commands") patterns.push({ regex: "^(node:)?(fs|process)", message: "A command asks its context." });
  return { files: [`src/${folder}/**/*.ts`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

export default typescript.config(
  { ignores: [".cache", "dist", "src/generated"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: "error",
      "no-control-regex": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  {
    files: ["src/**/*.ts"],
    rules: {
      "no-console": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  // Only these rules need types. Tests are covered too, where a lost promise is an assertion that never runs.
  {
    files: ["src/**/*.ts", "test/**/*.ts"],
    ignores: ["src/core/kernel/assembly/*"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-misused-promises": "error",
    },
  },
  { files: ["src/commands/**/*.ts"], rules: { "no-restricted-globals": ["error", "process"] } },
  // AssemblyScript compares by value with ==, and has 64-bit integer literals.
  { files: ["src/core/kernel/assembly/*.ts"], rules: { eqeqeq: "off", "no-loss-of-precision": "off" } },
  {
    files: ["bin/*.js"],
    languageOptions: { sourceType: "commonjs" },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  folders.map(directions),
);
