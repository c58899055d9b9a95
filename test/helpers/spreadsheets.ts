// Runs openpyxl and LibreOffice Calc, where they are installed.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

const PYTHON = "/usr/bin/python3";
export const hasOpenpyxl = spawnSync(PYTHON, ["-c", "import openpyxl"]).status === 0;
export const hasCalc = existsSync("/usr/lib/libreoffice/program/libsclo.so");

export const python = (code: string) =>
  execFileSync(PYTHON, ["-c", `import openpyxl, datetime as d\n${code}`]).toString();
export const calc = (folder: string, format: string, ...files: string[]) =>
  execFileSync(
    "soffice",
    [
      `-env:UserInstallation=file://${folder}/profile`,
      "--headless",
      "--convert-to",
      format,
      "--outdir",
      "out",
      ...files,
    ],
    { stdio: "pipe" },
  );
