import { defineCommand } from "../../core/table/index.js";
import csv from "./csv.js";

export default defineCommand({
  name: "convert",
  summary: "Read a table in one format and write it in another",
  description:
    "The formats come from the files' extensions, or from --from and --to. " +
    "Every command takes those options; this one changes nothing on the way.",
  parallel: "streams",
  reads: { keepTotals: true },
  examples: [
    {
      title: "Turn an address list into a table",
      args: ["--from", "blocks", "--names", "name,street,town"],
      input: ["Ida Moss", "4 Elm Row", "Leith", "", "Raj Rao", "9 Kiln Lane", "Ely"],
      output: ["name,street,town", "Ida Moss,4 Elm Row,Leith", "Raj Rao,9 Kiln Lane,Ely"],
    },
    {
      title: "Turn a bibliography into JSON lines",
      args: ["works.bib", "--to", "jsonl"],
      files: { "works.bib": ["@book{moss, title = {Ferns}, year = 1998}"] },
      output: ['{"entrytype":"book","citekey":"moss","title":"Ferns","year":1998}'],
    },
  ],
  start: (context) => csv.start(context),
});
