import { build } from "esbuild";
import { writeGenerated } from "./project.js";

async function bundleForBrowsers(file) {
  const { outputFiles } = await build({
    entryPoints: [`src/html/page/${file}`],
    bundle: true,
    minify: true,
    target: "es2020",
    write: false,
    logLevel: "warning",
  });
  return JSON.stringify(outputFiles[0].text.trim());
}

/** Turns the script and the style sheet of the to-html page into strings that the command can print. */
export async function buildHtmlPage() {
  const [script, style] = await Promise.all(["main.ts", "style.css"].map(bundleForBrowsers));
  writeGenerated(
    "html-page.ts",
    `export const PAGE_SCRIPT: string = ${script};\nexport const PAGE_STYLE: string = ${style};`,
  );
}
