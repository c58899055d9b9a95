import { usageError } from "../../core/diagnostics/index.js";
import { defineCommand, option } from "../../core/table/index.js";
import { checkSendOptions, sendOptions } from "../../documents/mail/options.js";
import { TemplateRun, checkTemplateOptions, sqlOptions, templateOptions } from "../../documents/templates/index.js";
import { destinationOptions, openDestination, openDocumentTemplate } from "../../documents/templates/index.js";
import { combineDocuments, combinesOffice } from "../../documents/templates/index.js";

export default defineCommand({
  name: "fill-template",
  aliases: ["merge"],
  summary: "Make a document of each row or group from a template",
  description: [
    "A placeholder is [[name]], or Liquid: {{ name }} and {% tag %}, which in LaTeX are << name >> and <% tag %>. --syntax also offers **name** (stars), %name% (percent) and $0 (dollar, by position). An unknown name is an error before any output. Values are escaped for the template's extension, or else for the destination's.",
    'The lines between two such as "% begin repeat" and "% end repeat" are filled once for each row; they imply --all unless --group is given. In a document of several rows, a field is the one non-empty value that they share.',
    "Built-in names are _number, _count, _filename, _fields and _row, and for Liquid the lists rows (this document's) and _table (all selected).",
    "A line of --- stands between the documents, unless each gets a file. Then the paths are printed; the files all appear, or none does.",
    "With --pdf, or a destination that ends in .pdf, each document is compiled: LaTeX by pdflatex or tectonic, Typst by typst, HTML and Markdown by Chromium, Word and OpenDocument by LibreOffice. Plain text needs no other program.",
    "--send delivers an .eml template's messages through the server in CSVU_SMTP_URL, such as smtp://user:password@host:587. All are built before the first is sent, and --sent-log keeps a second run from mailing anybody twice. --dry-run lists the recipients.",
  ].join("\n\n"),
  args: [{ name: "TEMPLATE", complete: "file", unless: ["template", "text"] }],
  options: {
    ...templateOptions,
    ...sqlOptions,
    ...destinationOptions,
    attach: option.texts({
      placeholder: "TEMPLATE",
      complete: "file",
      help: "Fill this too, and attach it to each e-mail",
    }),
    ...sendOptions,
    listFields: option.flag({ help: "Print the fields and constants that the template uses; reads no input" }),
  },
  output: "text",
  writes: { textKinds: ["text", "pdf", "docx", "odt"] },
  reads: { of: ({ listFields }) => ({ nothing: listFields }) },
  examples: [
    {
      title: "A note for each person",
      args: ["note.txt"],
      input: ["name,shelf", "Ines,04", "Kofi,17"],
      files: { "note.txt": ["[[name]], shelf [[shelf]] is yours."] },
      output: ["Ines, shelf 04 is yours.", "---", "Kofi, shelf 17 is yours."],
    },
    {
      title: "A list for each room, escaped as HTML",
      args: ["room.html", "--group", "room"],
      input: ["room,thing", "Attic,Pots & pans", "Shed,Rake", "Attic,Lamp"],
      files: { "room.html": ["<h2>[[room]]</h2>", "<!-- begin repeat -->", "<p>[[thing]]</p>", "<!-- end repeat -->"] },
      output: ["<h2>Attic</h2>", "<p>Pots &amp; pans</p>", "<p>Lamp</p>", "---", "<h2>Shed</h2>", "<p>Rake</p>"],
    },
    {
      title: "A file for each person",
      args: ["--text", "Welcome, [[name]]!", "--output-pattern", "cards/[[name]].txt"],
      input: ["name,shelf", "Ines,04", "Kofi,17"],
      output: ["cards/Ines.txt", "cards/Kofi.txt"],
    },
  ],
  check(options) {
    checkTemplateOptions(options);
    checkSendOptions(options);
  },
  async start(context) {
    const templateRun = await TemplateRun.open(context, { listing: context.options.listFields });
    if (context.options.sqlDialect !== undefined && templateRun.escapeType !== "sql" && !templateRun.isEmail)
      throw usageError("--sql-dialect applies only to an SQL template", "leave it out, or add --escape sql");
    if (context.options.send && !context.options.listFields)
      return (await import("../../documents/mail/send.js")).startSending(context, templateRun);
    if (context.options.attach.length > 0 && !templateRun.isEmail)
      throw usageError("--attach needs an e-mail to attach to", "give a template that ends in .eml");
    const template = templateRun.isEmail
      ? await (await import("../../documents/templates/email/mailing.js")).openMailing(context, templateRun)
      : await openDocumentTemplate(templateRun);
    if (context.options.listFields) {
      for (const name of template.used) {
        const { kind } = templateRun.settings.names.bind(name, {});
        if (kind === "field" || kind === "constant") context.out.text(`${name}\n`);
      }
      return {};
    }

    if ("finish" in template) {
      const { writeDrafts } = await import("../../documents/templates/email/drafts.js");
      return writeDrafts(context, templateRun, template);
    }
    if (combinesOffice(context)) return combineDocuments(context, templateRun, template);
    const destination = await openDestination(context, template.extension, templateRun.settings);
    const documents = templateRun.eachDocument((scope) => {
      const content = template.render(scope);
      if (content instanceof Promise) return content.then((made) => destination.add(made, scope));
      return destination.add(content, scope);
    });
    return {
      ...documents,
      async end() {
        await documents.end?.();
        await destination.end?.();
      },
    };
  },
});
