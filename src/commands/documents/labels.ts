import { extname } from "node:path";
import { usageError } from "../../core/diagnostics/index.js";
import { defineCommand, option } from "../../core/table/index.js";
import { copyCounter } from "../../documents/labels/copies.js";
import { LabelPdf, MAX_LABELS } from "../../documents/labels/label-pdf.js";
import { sheetOf, sheetOptions } from "../../documents/labels/sheet.js";
import { Typeface } from "../../documents/pdf/fonts.js";
import { TemplateRun, checkTemplateOptions, eachDocument, templateOptions } from "../../documents/templates/index.js";
import type { DocumentScope } from "../../documents/templates/index.js";

export default defineCommand({
  name: "labels",
  summary: "Print the rows on sheets of labels, as a PDF",
  description: [
    "A label is the row's cells, one a line, or a template given with -t or --text, as in fill-template. Blank lines are dropped. Labels run across, then down. Give the sheet with --preset, or with --grid and --size, and the result with -o FILE.pdf.",
    "Text is left-aligned, vertically centred and 2 mm inside the edge. It shrinks to 6 pt and then wraps; text that still does not fit, or a character that the font lacks, is an error.",
  ].join("\n\n"),
  options: {
    ...sheetOptions,
    skip: option.integer({ default: 0, max: MAX_LABELS, help: "Leave this many labels empty at the start" }),
    copies: option.field({ placeholder: "N|FIELD", default: "1", help: "Print each label this many times" }),
    outline: option.flag({ help: "Draw the labels' edges, for a trial on plain paper" }),
    font: option.file({ help: "A .ttf or .otf font in place of DejaVu Sans" }),
    fontSize: option.number({ placeholder: "PT", default: 10, min: 1, help: "The size of text that fits" }),
    ...templateOptions,
  },
  output: "text",
  writes: { textKinds: ["pdf"] },
  examples: [
    {
      title: "Addresses, on a sheet whose first two labels are used",
      args: ["--preset", "L7160", "--skip", "2", "-o", "labels.pdf"],
      input: ["name,street,town", "Ines Sample,4 Mill Lane,Exampleton"],
      output: [],
    },
    {
      title: "A label for each jar, on a sheet of your own measures",
      args: ["--grid", "3x8", "--size", "70x37mm", "--text", "[[jam]] jam", "--copies", "jars", "-o", "jam.pdf"],
      input: ["jam,jars", "Plum,6", "Quince,4"],
      output: [],
    },
  ],
  check(options) {
    checkTemplateOptions(options);
    sheetOf(options);
  },
  async start(context) {
    const { options, header, input, out, notes } = context;
    if (out.path === undefined || ![".pdf", ""].includes(extname(out.path).toLowerCase())) {
      throw usageError("labels are written to a PDF file", "give -o FILE.pdf");
    }
    const copiesOf = copyCounter(options.copies, input);
    const templateRun = (options.template ?? options.text) === undefined ? undefined : await TemplateRun.open(context);
    const template = await templateRun?.compileText();
    const { font } = options;
    const face = await (font === undefined
      ? Typeface.dejaVu("Sans")
      : Typeface.from(await context.readFile(font), font));
    const pdf = await LabelPdf.create({ ...options, sheet: sheetOf(options), face });

    const addLabel = (scope: DocumentScope): void => {
      const copies = copiesOf(scope);
      if (copies === 0) return;
      const text = template ? template.render(scope) : header.names.map((_, index) => scope.field(index)).join("\n");
      pdf.add(text, copies, scope.place);
    };
    const documents = templateRun ? templateRun.eachDocument(addLabel) : eachDocument(context, {}, addLabel);
    return {
      ...documents,
      async end() {
        await documents.end?.();
        if (pdf.isEmpty) notes.note("there are no labels to print, so the sheet is empty");
        out.text(await pdf.save());
      },
    };
  },
});
