// `--send`: builds every message, compares them with the sent log, and sends once the whole run has passed.
import { domainToASCII } from "node:url";
import { counted, errorAt, quoted, usageError } from "../../core/diagnostics/index.js";
import type { Context, Handler } from "../../core/table/index.js";
import { readMailboxes } from "../templates/email/addresses.js";
import { openMailing, type BuiltMessage } from "../templates/email/mailing.js";
import type { TemplateRun } from "../templates/index.js";
import { deliver, type Outgoing } from "./deliver.js";
import { UsedCells, addressSet, digestOf, extrasDigester } from "./identity.js";
import type { SendOptions } from "./options.js";
import { remainingOf, type Listed } from "./remaining.js";
import { SentLog } from "./sent-log.js";
import { URL_HINT, parseServerUrl, type MailServer } from "./server-url.js";

type SendContext = Context<SendOptions> & Parameters<typeof openMailing>[0];

interface Message extends Listed {
  readonly built: BuiltMessage;
}

/** A dry run needs no server. */
function serverOf({ isDryRun }: SendContext): MailServer | undefined {
  const url = process.env.CSVU_SMTP_URL;
  if (url) return parseServerUrl(url);
  if (!isDryRun) throw usageError("--send needs a mail server in CSVU_SMTP_URL", URL_HINT);
  return undefined;
}

function redirectAddress(given: string): string {
  const [mailbox, another] = readMailboxes("--redirect", given, (text) => text);
  if (!mailbox || another) throw usageError(`--redirect cannot be ${quoted(given)}`, "give one address of your own");
  return mailbox.address.replace(/(?<=@)[^@[]+$/, (domain) => domainToASCII(domain));
}

/** Rows that give the same message count once. */
function withoutRepeats(messages: readonly Message[], { notes }: SendContext): Message[] {
  const byId = new Map<string, Message>();
  for (const message of messages) {
    const first = byId.get(message.id);
    if (!first) byId.set(message.id, message);
    else {
      const same = `this row gives ${first.recipients.join(", ")} the same message as line ${first.place.line}`;
      notes.warn(
        `${same}, so it is sent once; to send both, use a field in which they differ`,
        message.place,
        "repeat",
      );
    }
  }
  return [...byId.values()];
}

function outgoing(message: Message, waiting: readonly string[], redirect: string | undefined): Outgoing {
  const { built } = message;
  const spellings = new Map(
    [...built.to, ...built.cc, ...built.bcc].map((address) => [address.toLowerCase(), address]),
  );
  const to = redirect === undefined ? waiting.map((address) => spellings.get(address) ?? address) : [redirect];
  return { message, route: { from: built.from!, to }, bytes: () => built.bytes() };
}

export async function startSending(context: SendContext, templateRun: TemplateRun): Promise<Handler> {
  const { options, header, notes, out } = context;
  if (templateRun.extension.toLowerCase() !== ".eml")
    throw usageError("--send needs an .eml template", "write the message as one, and name documents in --attach");
  if (out.path !== undefined && !context.isDryRun) throw usageError("--send writes no result", "leave out -o");
  const server = serverOf(context);
  const redirect = options.redirect === undefined ? undefined : redirectAddress(options.redirect);
  const mailing = await openMailing(context, templateRun);
  const log =
    redirect === undefined ? new SentLog(await context.openLog(options.sentLog!), options.sentLog!) : undefined;

  const templates = mailing.sources.map(digestOf);
  // A template that prints the number makes different messages of equal rows, so those are counted.
  const repeats = mailing.used.includes("_number") ? new Map<string, number>() : undefined;
  const listed: Listed[] = [];
  const documents = templateRun.eachDocument(async (scope) => {
    const cells = new UsedCells(scope);
    const { from, to, cc, bcc, place } = await mailing.add(cells.scope);
    if (from === undefined)
      throw errorAt(place, "the message has no sender", { hint: `give ${templateRun.source.name} a From: line` });
    const recipients = addressSet([...to, ...cc, ...bcc]);
    const id = digestOf([recipients, templates, cells.digest(header.names)]);
    const repeat = repeats?.get(id) ?? 0;
    repeats?.set(id, repeat + 1);
    listed.push({ id: repeat > 0 ? digestOf([id, repeat]) : id, to: addressSet(to), recipients, place });
    context.touched(scope.rows.length);
  });

  context.touched(0);
  return {
    ...documents,
    async end() {
      await documents.end?.();
      const built = await mailing.finish();
      const extrasOf = extrasDigester(templateRun.settings.names, mailing.used);
      const messages = withoutRepeats(
        listed.map((message, index) => ({
          ...message,
          built: built[index]!,
          extras: extrasOf(built[index]!.namedFiles),
        })),
        context,
      );
      const { due, groups, sentBefore } = log
        ? remainingOf(messages, log, { resume: options.resume, notes })
        : { due: messages.map((message) => ({ message, waiting: message.recipients })), groups: [], sentBefore: 0 };
      const queue = due.map(({ message, waiting }) => outgoing(message, waiting, redirect));
      const where = redirect === undefined ? "" : ` to ${redirect}`;
      const skipped =
        sentBefore > 0
          ? `, and skipped ${sentBefore} that ${options.sentLog} shows as sent; a new mailing needs a new --sent-log`
          : "";
      if (context.isDryRun) {
        for (const { route } of queue) out.text(`${route.to.join(", ")}\n`);
        notes.note(`this is a dry run; it would have sent ${counted(queue.length, "message")}${where}${skipped}`);
      }
      context.afterCommit(async () => {
        log?.queued(groups);
        notes.note(`sent ${counted(await deliver(context, server!, queue, log), "message")}${where}${skipped}`);
      });
    },
  };
}
